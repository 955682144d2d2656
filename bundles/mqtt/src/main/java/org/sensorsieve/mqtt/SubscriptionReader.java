package org.sensorsieve.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Tag;

/** Feeds a monitor from a subscription. Messages and turns come on two threads, under its lock. */
final class SubscriptionReader implements Link.User {
  private static final int USUAL_BYTES = 1 << 20;

  /** The most that MQTT can carry. */
  private static final int MOST_BYTES = (1 << 28) - 1;

  private final Feed feed;
  private final DiscoveredSensors roster;
  private final Complaints complaints;
  private final PayloadFormat dialect;
  private final int mostBytes;

  /** The last argument says whether anything may be published, if the keys ask for it. */
  SubscriptionReader(MqttKeys keys, Feed feed, boolean mayAsk) {
    this.feed = feed;
    complaints = new Complaints(feed, System::nanoTime);
    roster = new DiscoveredSensors(feed, keys.text("sensors", "*"), System::nanoTime);
    mostBytes = keys.whole("max.bytes", USUAL_BYTES, 16, MOST_BYTES);
    dialect =
        keys.required("topic", "deck/{sensor}").startsWith(Sparkplug.NAMESPACE)
            ? new Sparkplug(keys, roster, feed, complaints, mayAsk)
            : new PlainTopics(keys, roster);
  }

  synchronized List<Tag> tags() {
    return roster.tags();
  }

  @Override
  public void begin(BrokerSession session) throws IOException, InterruptedException {
    synchronized (this) {
      dialect.forget();
    }
    session.subscribe(dialect.filter(), this::receive);
    feed.connected();
  }

  @Override
  public void turn(BrokerSession session) throws IOException, InterruptedException {
    List<Mqtt3Publish> requests;
    synchronized (this) {
      roster.settle();
      complaints.expire();
      requests = dialect.requests();
    }
    session.publish(requests);
  }

  @Override
  public void lost(String reason) {
    feed.disconnected(reason);
  }

  private synchronized void receive(Mqtt3Publish message) {
    String topic = message.getTopic().toString();
    try {
      int bytes = message.getPayload().map(ByteBuffer::remaining).orElse(0);
      if (bytes > mostBytes) {
        throw new BadPayload(
            "it has %d bytes, and mqtt.max.bytes is %d".formatted(bytes, mostBytes));
      }
      if (message.isRetain()) {
        feed.count("payloads_retained", 1);
      }
      // An empty payload only deletes a retained one.
      if (bytes > 0) {
        dialect.read(topic, message.getPayloadAsBytes(), !message.isRetain());
      }
    } catch (RuntimeException e) {
      complaints.refuse(
          topic, e instanceof BadPayload ? String.valueOf(e.getMessage()) : e.toString());
    }
  }
}
