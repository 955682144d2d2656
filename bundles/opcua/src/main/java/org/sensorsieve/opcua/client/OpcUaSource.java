package org.sensorsieve.opcua.client;

import java.nio.file.Path;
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
import org.sensorsieve.opcua.pki.PkiHome;

/** The source named {@code opcua}: one thread and one session for each server of each monitor. */
@Component(property = Source.NAME + "=opcua")
public final class OpcUaSource implements Source {
  private final Path pki;
  private final Set<Subscription> open = ConcurrentHashMap.newKeySet();

  @Activate
  public OpcUaSource(@Reference PkiHome home) {
    pki = home.client();
  }

  @Override
  public Subscription open(String monitor, Map<String, String> settings, Feed feed) {
    List<Host> hosts =
        Host.parseAll(settings, pki).stream().filter(host -> host.reading().any()).toList();
    if (hosts.isEmpty()) {
      throw new IllegalArgumentException(
          "opcua.folder is missing; name the folder of sensor tags, as Objects/Bridge");
    }
    Roster roster = new Roster(hosts, feed);
    Map<Reader, Link> links = new LinkedHashMap<>();
    for (Host host : hosts) {
      Reader reader = new Reader(host, roster, feed);
      links.put(reader, new Link(host, "sensorsieve-" + monitor + "-read", reader));
    }
    Subscription subscription =
        new Subscription() {
          @Override
          public void want(Set<String> sensors) {
            Set<String> copy = Set.copyOf(sensors);
            links.forEach(
                (reader, link) -> {
                  reader.want(copy);
                  link.wake();
                });
          }

          @Override
          public void close() {
            open.remove(this);
            links.values().forEach(Link::stop);
            links.values().forEach(Link::close);
          }
        };
    open.add(subscription);
    links.values().forEach(Link::start);
    return subscription;
  }

  @Deactivate
  void deactivate() {
    open.forEach(Subscription::close);
  }
}
