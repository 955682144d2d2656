package org.sensorsieve.monitor.align;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The standing warnings of a feed, by topic and in bounded number. Not safe for several threads.
 */
public final class FeedWarnings {
  private static final int MOST = 50;
  private static final int MOST_SENSORS = 20_000;
  private static final String DECLARATION = "sensorsieve declaration";

  private final Map<String, String> standing = new LinkedHashMap<>();

  public void give(String topic, String message) {
    standing.put(topic, message);
    if (standing.size() > MOST) {
      standing.remove(standing.keySet().iterator().next());
    }
  }

  public void withdraw(String topic) {
    standing.remove(topic);
  }

  public List<String> all() {
    return standing.values().stream().distinct().toList();
  }

  /** The names that a source declares; none, and a warning, if they cannot be taken. */
  public List<String> vet(List<String> sensors) {
    withdraw(DECLARATION);
    Set<String> distinct = new HashSet<>();
    sensors.stream()
        .filter(name -> !distinct.add(name))
        .findFirst()
        .ifPresent(
            name ->
                give(
                    DECLARATION,
                    "The source names two sensors \"" + name + "\". Names must differ."));
    if (sensors.size() > MOST_SENSORS) {
      give(
          DECLARATION,
          "The source has %d sensors; a monitor takes %d. Split them."
              .formatted(sensors.size(), MOST_SENSORS));
    }
    return standing.containsKey(DECLARATION) ? List.of() : List.copyOf(sensors);
  }
}
