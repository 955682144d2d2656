package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Values over any length of time in bounded room. It is thinned so that the spacing grows with the
 * root of the age: half of the points lie in the last quarter of the span, so that the last days
 * keep their detail and no season drops out. The first and the last stay. Not for several threads.
 */
public final class ThinnedSeries<T> {
  /** One value at its time. */
  public record Entry<T>(Instant time, T value) {}

  private final List<Entry<T>> entries = new ArrayList<>();

  /**
   * Adds a value in the order of time, in place of one with the same time.
   *
   * @param most the entries to keep, at least 2
   */
  public void add(Instant time, T value, int most) {
    int at = entries.size();
    while (at > 0 && entries.get(at - 1).time().isAfter(time)) {
      at--;
    }
    if (at > 0 && entries.get(at - 1).time().equals(time)) {
      entries.remove(--at);
    }
    entries.add(at, new Entry<>(time, value));
    while (entries.size() > Math.max(2, most)) {
      entries.remove(leastMissed(time));
    }
  }

  /** Oldest first. */
  public List<Entry<T>> entries() {
    return List.copyOf(entries);
  }

  /** Age counts from the value just added: one wild timestamp must not make all others old. */
  private int leastMissed(Instant now) {
    int least = 1;
    double smallest = Double.POSITIVE_INFINITY;
    for (int i = 1; i < entries.size() - 1; i++) {
      double hole = seconds(entries.get(i - 1).time(), entries.get(i + 1).time());
      double loss = hole / Math.sqrt(Math.abs(seconds(entries.get(i).time(), now)));
      if (loss < smallest) {
        smallest = loss;
        least = i;
      }
    }
    return least;
  }

  private static double seconds(Instant from, Instant to) {
    return to.getEpochSecond() - from.getEpochSecond() + (to.getNano() - from.getNano()) / 1e9;
  }
}
