package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;

/** Feeds a monitor with the sensors of one server. */
final class Reader implements Link.Job {
  /** Milliseconds between searches for missing tags; a server may still be loading them. */
  private static final long SEARCH_AGAIN = 5000;

  private final Host host;
  private final Roster roster;
  private final Warnings warnings;
  private final Samples samples;
  private final Set<String> everSeen = new LinkedHashSet<>();
  private final BitSet monitored = new BitSet();
  private final AtomicBoolean wantChanged = new AtomicBoolean();
  private volatile @Nullable Set<String> wanted;

  Reader(Host host, Roster roster, Feed feed) {
    this.host = host;
    this.roster = roster;
    warnings = new Warnings(host, (topic, message) -> feed.warn(message));
    samples = new Samples(host, feed, warnings);
  }

  void want(Set<String> sensors) {
    wanted = sensors;
    wantChanged.set(true);
  }

  @Override
  public void run(Connection connection) throws UaException {
    Map<String, NodeId> nodes = search(connection);
    while (roster.positions().isEmpty()) {
      roster.up(host);
      connection.waiter().pause(100);
      connection.check();
    }
    Publications publications = new Publications(connection, host.reading().publishing(), warnings);
    Items items = new Items(host, connection, publications, warnings);
    boolean complete = subscribe(items, nodes);
    roster.up(host);
    long searched = Waiter.now();
    while (!connection.waiter().stopped()) {
      if (!complete && Waiter.now() - searched > SEARCH_AGAIN) {
        nodes = search(connection);
        searched = Waiter.now();
        wantChanged.set(true);
      }
      if (wantChanged.get()) {
        complete = subscribe(items, nodes);
      }
      publications.receive(this::deliver);
    }
  }

  private void deliver(MonitoredItemNotification notification) {
    int position = notification.getClientHandle().intValue();
    if (position >= 0 && monitored.get(position)) {
      samples.accept(position, notification.getValue());
    }
  }

  private Map<String, NodeId> search(Connection connection) throws UaException {
    Host.Reading reading = host.reading();
    Browser browser = new Browser(connection);
    Map<String, Optional<NodeId>> sensors = browser.sensors(reading);
    if (reading.folder().isPresent() && sensors.size() <= reading.tags().size()) {
      Address folder = reading.folder().get();
      if (browser.resolve(folder).isEmpty()) {
        throw new UaException(
            StatusCodes.Bad_NotFound,
            "%sfolder: %s was not found; %s"
                .formatted(host.keys(), folder, browser.alternatives(folder)));
      }
      if (sensors.isEmpty()) {
        throw new UaException(
            StatusCodes.Bad_NotFound,
            "%sfolder: %s has no numeric tag that matches %spattern = %s"
                .formatted(host.keys(), folder, host.keys(), reading.pattern()));
      }
    }
    if (Stream.concat(reading.folder().stream(), reading.tags().values().stream())
        .anyMatch(Address::hasIndex)) {
      warnings.say(
          "index",
          "a namespace index (ns=) may change when the server restarts; name the namespace with"
              + " nsu=URI instead");
    }
    roster.found(host, sensors.keySet());
    everSeen.addAll(sensors.keySet());
    Map<String, NodeId> nodes = new LinkedHashMap<>();
    sensors.forEach((name, node) -> node.ifPresent(id -> nodes.put(name, id)));
    return nodes;
  }

  /** Subscribes to the wanted sensors, and says whether none of them is missing. */
  private boolean subscribe(Items items, Map<String, NodeId> nodes) throws UaException {
    wantChanged.set(false);
    Set<String> only = wanted;
    Map<String, Integer> positions = roster.positions();
    Set<Items.Tag> tags = new LinkedHashSet<>();
    List<String> missing = new ArrayList<>();
    monitored.clear();
    for (String sensor : everSeen) {
      if (only != null && !only.contains(sensor)) {
        continue;
      }
      NodeId node = nodes.get(sensor);
      Integer position = positions.get(sensor);
      if (node == null || position == null) {
        missing.add(sensor + " (not found)");
      } else {
        tags.add(new Items.Tag(sensor, position, node));
        monitored.set(position);
      }
    }
    missing.addAll(items.monitor(tags));
    if (!missing.isEmpty()) {
      warnings.say(
          "missing",
          "cannot subscribe to "
              + Warnings.some(missing)
              + "; check the tags and their access rights");
    }
    return missing.isEmpty();
  }

  @Override
  public void failed(String reason) {
    roster.down(host, host.endpoint() + ": " + reason);
  }
}
