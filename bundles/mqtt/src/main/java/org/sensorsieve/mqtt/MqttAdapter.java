package org.sensorsieve.mqtt;

import io.reactivex.schedulers.Schedulers;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.sensorsieve.api.control.MonitorAdmin;
import org.sensorsieve.api.control.Outlet;
import org.sensorsieve.api.control.Sink;
import org.sensorsieve.api.source.Discovery;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.api.verdict.MonitorStatus;

/** The source, the sink and the discovery of the name "mqtt". */
@Component(property = Source.NAME + "=mqtt")
public final class MqttAdapter implements Source, Sink, Discovery, AutoCloseable {
  /** A monitor notices only after a moment that its source has gone, so these are closed here. */
  private final Set<Link> reading = ConcurrentHashMap.newKeySet();

  @Activate
  public MqttAdapter() {
    ClientThreads.run(Schedulers::start);
  }

  @Override
  public Subscription open(String monitor, Map<String, String> settings, Feed feed) {
    MqttKeys keys = new MqttKeys(settings);
    Link link =
        new Link(monitor, "read", Broker.of(keys), new SubscriptionReader(keys, feed, true));
    reading.add(link);
    link.start();
    return () -> {
      link.close();
      reading.remove(link);
    };
  }

  @Override
  public Outlet open(MonitorAdmin monitor, Map<String, String> settings) {
    MqttKeys keys = new MqttKeys(settings);
    if (keys.has("topic") && !keys.has("flags") && !keys.has("state")) {
      return status -> {};
    }
    FlagWriter writer = new FlagWriter(monitor, FlagTopics.of(keys, monitor.name()));
    Link link = new Link(monitor.name(), "write", Broker.of(keys), writer);
    link.start();
    return new Outlet() {
      @Override
      public void update(MonitorStatus status) {
        link.wake();
      }

      @Override
      public List<String> warnings() {
        return writer.trouble().stream().toList();
      }

      @Override
      public void close() {
        link.close();
      }
    };
  }

  @Override
  public List<Tag> discover(Map<String, String> settings, Duration patience)
      throws IOException, InterruptedException {
    MqttKeys keys = new MqttKeys(settings);
    DiscoveryFeed survey = new DiscoveryFeed();
    SubscriptionReader reader = new SubscriptionReader(keys, survey, false);
    try (Link link = new Link("discovery", "look", Broker.of(keys), reader)) {
      link.start();
      survey.awaitConnection();
      Thread.sleep(patience.toMillis());
    }
    return reader.tags();
  }

  /** Ends the library's shared threads too. */
  @Deactivate
  @Override
  public void close() {
    reading.forEach(Link::close);
    ClientThreads.run(Schedulers::shutdown);
  }
}
