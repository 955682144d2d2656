package org.sensorsieve.opcua.client;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.opcua.session.SessionPool;
import org.sensorsieve.opcua.session.Worker;

/** The source named {@code opcua}: one thread for each server of each monitor. */
@Component(property = Source.NAME + "=opcua")
public final class OpcUaSource implements Source {
  private final SessionPool sessions;
  private final Set<Subscription> open = ConcurrentHashMap.newKeySet();

  @Activate
  public OpcUaSource(@Reference SessionPool sessions) {
    this.sessions = sessions;
  }

  @Override
  public Subscription open(String monitor, Map<String, String> settings, Feed feed) {
    List<Host> hosts =
        Host.parseAll(settings, sessions.pki()).stream()
            .filter(host -> host.reading().any())
            .toList();
    if (hosts.isEmpty()) {
      throw new IllegalArgumentException(
          "opcua.folder is missing; name the folder of sensor tags, as Objects/Bridge");
    }
    MergedFeed roster = new MergedFeed(hosts, feed);
    Map<ServerReader, Worker> workers = new LinkedHashMap<>();
    for (Host host : hosts) {
      ServerReader reader = new ServerReader(host, roster, feed);
      workers.put(
          reader, new Worker(sessions, host.access(), "sensorsieve-" + monitor + "-read", reader));
    }
    Subscription subscription =
        new Subscription() {
          @Override
          public void want(Set<String> sensors) {
            Set<String> copy = Set.copyOf(sensors);
            workers.forEach(
                (reader, worker) -> {
                  reader.want(copy);
                  worker.wake();
                });
          }

          @Override
          public void close() {
            open.remove(this);
            workers.values().forEach(Worker::stop);
            workers.values().forEach(Worker::close);
          }
        };
    open.add(subscription);
    workers.values().forEach(Worker::start);
    return subscription;
  }

  @Deactivate
  void deactivate() {
    open.forEach(Subscription::close);
  }
}
