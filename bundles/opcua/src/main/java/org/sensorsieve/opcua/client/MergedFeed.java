package org.sensorsieve.opcua.client;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;

/**
 * Joins the sensors and the link states of a monitor's servers into one feed. Sensors are declared
 * once every server has been seen, so that a model is never learnt from a part of them. Later the
 * list only grows, so that a sensor keeps its position.
 */
final class MergedFeed {
  /** Why a sensor's values are of no use, and whether its device says that it has failed. */
  record BadQuality(String reason, boolean deviceFailure) {}

  private final Feed feed;
  private final List<Host> hosts;
  private final Map<Host, List<String>> found = new HashMap<>();
  private final Map<Host, String> trouble = new HashMap<>();
  private final Map<Integer, BadQuality> qualities = new HashMap<>();
  private final Set<Host> subscribed = new HashSet<>();
  private volatile Map<String, Integer> positions = Map.of();
  private @Nullable String reported;

  MergedFeed(List<Host> hosts, Feed feed) {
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
    found.put(host, Stream.concat(sensorsOf(host).stream(), sensors.stream()).distinct().toList());
    if (found.size() < hosts.size()) {
      return;
    }
    Map<String, Integer> grown = new LinkedHashMap<>(positions);
    hosts.forEach(each -> sensorsOf(each).forEach(name -> grown.putIfAbsent(name, grown.size())));
    if (grown.size() > positions.size()) {
      feed.declare(List.copyOf(grown.keySet()));
      qualities.forEach(this::tell);
      positions = Collections.unmodifiableMap(grown);
    }
  }

  /** Every sensor that a server has had. */
  synchronized List<String> sensorsOf(Host host) {
    return found.getOrDefault(host, List.of());
  }

  /** The position of each declared sensor; empty until every server has been seen. */
  Map<String, Integer> positions() {
    return positions;
  }

  synchronized void bad(int sensor, BadQuality quality) {
    if (!quality.equals(qualities.put(sensor, quality))) {
      tell(sensor, quality);
    }
  }

  synchronized void good(int sensor) {
    if (qualities.remove(sensor) != null) {
      feed.goodQuality(sensor);
    }
  }

  private void tell(int sensor, BadQuality quality) {
    feed.badQuality(sensor, quality.reason(), quality.deviceFailure());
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
