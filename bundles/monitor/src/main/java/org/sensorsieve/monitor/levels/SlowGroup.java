package org.sensorsieve.monitor.levels;

import java.util.List;
import java.util.stream.Stream;

/**
 * Slow tags that are judged together.
 *
 * @param causes those that are taken on trust, and may go long without a value
 * @param step the nanoseconds from row to row
 */
public record SlowGroup(List<String> sensors, List<String> causes, long step) {
  public SlowGroup {
    sensors = List.copyOf(sensors);
    causes = List.copyOf(causes);
  }

  /** The sensors, and then the causes. */
  public List<String> tags() {
    return Stream.concat(sensors.stream(), causes.stream()).toList();
  }

  /** Rows a second. */
  public double rate() {
    return 1e9 / step;
  }
}
