package org.sensorsieve.itests.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParser;
import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.reactivex.schedulers.Schedulers;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.sensorsieve.itests.support.Mosquitto;

/** Another client of a broker: a gateway that publishes, or a screen that reads. */
final class Peer implements AutoCloseable {
  private final Mqtt3BlockingClient client;

  /** The last message of each topic that it has subscribed to. */
  final Map<String, Mqtt3Publish> latest = new ConcurrentHashMap<>();

  Peer(Mosquitto broker) {
    client =
        MqttClient.builder()
            .useMqttVersion3()
            .serverHost("127.0.0.1")
            .serverPort(broker.port)
            .executorConfig()
            .applicationScheduler(Schedulers.from(Runnable::run))
            .applyExecutorConfig()
            .buildBlocking();
    client
        .toAsync()
        .publishes(
            MqttGlobalPublishFilter.ALL,
            message -> latest.put(message.getTopic().toString(), message));
    client.connect();
  }

  void publish(String topic, String payload, boolean retain) {
    client
        .publishWith()
        .topic(topic)
        .qos(MqttQos.AT_LEAST_ONCE)
        .retain(retain)
        .payload(payload.getBytes(UTF_8))
        .send();
  }

  Peer subscribe(String... filters) {
    Stream.of(filters).forEach(filter -> client.subscribeWith().topicFilter(filter).send());
    return this;
  }

  /** A field of a topic's last message, or empty text. */
  String field(String topic, String name) {
    Mqtt3Publish message = latest.get(topic);
    return message == null
        ? ""
        : JsonParser.parseString(new String(message.getPayloadAsBytes(), UTF_8))
            .getAsJsonObject()
            .get(name)
            .getAsString();
  }

  @Override
  public void close() {
    if (client.getState().isConnected()) {
      client.disconnect();
    }
  }
}
