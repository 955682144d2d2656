package org.sensorsieve.opcua.client;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;

/**
 * Joins the sensors and the link states of a monitor's servers into one feed. Sensors are declared
 * once every server has been seen, so that a model is never learnt from a part of them. Later the
 * list only grows, so that a sensor keeps its position.
 */
final class Roster {
  private final Feed feed;
  private final List<Host> hosts;
  private final Map<Host, List<String>> found = new HashMap<>();
  private final Map<Host, String> trouble = new HashMap<>();
  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private final Set<Host> subscribed = new HashSet<>();
  private @Nullable String reported;

  Roster(List<Host> hosts, Feed feed) {
    this.hosts = hosts;
    this.feed = feed;
  }

  synchronized void found(Host host, Collection<String> sensors) throws UaException {
    Set<String> names = new HashSet<>(sensors);
    for (Host other : hosts) {
      Optional<String> twin =
          found.getOrDefault(other, List.of()).stream().filter(names::contains).findFirst();
      if (twin.isPresent() && !other.equals(host)) {
        throw new UaException(
            StatusCodes.Bad_ConfigurationError,
            "the sensor %s is also on %s; set %sprefix to tell them apart"
                .formatted(twin.get(), other.endpoint(), host.keys()));
      }
    }
    found.put(host, List.copyOf(sensors));
    if (found.size() == hosts.size()) {
      int before = positions.size();
      for (Host each : hosts) {
        found
            .getOrDefault(each, List.of())
            .forEach(name -> positions.putIfAbsent(name, positions.size()));
      }
      if (positions.size() > before) {
        feed.declare(List.copyOf(positions.keySet()));
      }
    }
  }

  /** The position of each declared sensor; empty until every server has been seen. */
  synchronized Map<String, Integer> positions() {
    return Map.copyOf(positions);
  }

  synchronized void up(Host host) {
    trouble.remove(host);
    subscribed.add(host);
    report();
  }

  synchronized void down(Host host, String reason) {
    trouble.put(host, reason);
    subscribed.remove(host);
    report();
  }

  private void report() {
    String state =
        hosts.stream().map(trouble::get).filter(Objects::nonNull).collect(Collectors.joining("; "));
    if (state.equals(reported) || (state.isEmpty() && subscribed.size() < hosts.size())) {
      return;
    }
    reported = state;
    if (state.isEmpty()) {
      feed.connected();
    } else {
      feed.disconnected(state);
    }
  }
}
