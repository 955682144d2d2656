package org.sensorsieve.core.align;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/**
 * A stretch of data in a model's terms, and what outages took from it. An outage says nothing about
 * a sensor, so it must not reach the pipeline's screen, which would call it a dropout.
 *
 * @param absent the sensors that an outage keeps out of this window
 * @param judgeable false if it is too short, or an outage took too much from all sensors
 */
public record Cut(Window window, Set<Integer> absent, boolean judgeable) {
  /** The share of a window that the pipeline can do without. */
  private static final double MOST_MISSING = 0.2;

  /** So many sensors do not fail in the same instants by chance: they share a logger or a link. */
  private static final int SHARED = 3;

  /** A loss is an outage if this share of it is in one piece, or is shared. */
  private static final double NEARLY_ALL = 0.9;

  public Cut {
    absent = Set.copyOf(absent);
  }

  /** Looks at the missing samples of the wanted sensors. */
  static Cut of(Window window, int[] wanted, int shortest) {
    int length = window.length();
    BitSet empty = new BitSet();
    empty.set(0, length);
    Map<Integer, BitSet> lossy = new HashMap<>();
    Set<Integer> absent = new HashSet<>();
    for (int sensor : wanted) {
      BitSet missing = missing(window, sensor);
      empty.and(missing);
      if (missing.cardinality() == length) {
        absent.add(sensor);
      } else if (missing.cardinality() > MOST_MISSING * length) {
        lossy.put(sensor, missing);
      }
    }
    int[] together = new int[length];
    lossy.values().forEach(missing -> missing.stream().forEach(row -> together[row]++));
    lossy.forEach(
        (sensor, missing) -> {
          long shared = missing.stream().filter(row -> together[row] >= SHARED).count();
          if (Math.max(shared, longestRun(missing)) >= NEARLY_ALL * missing.cardinality()) {
            absent.add(sensor);
          }
        });
    boolean enough = length >= shortest && empty.cardinality() <= MOST_MISSING * length;
    return new Cut(window, absent, enough && absent.size() < wanted.length);
  }

  /** The same for levels, which can do without the rows that all sensors lack. */
  static Cut ofLevels(Window window, int[] wanted, int shortest) {
    int[] rows =
        IntStream.range(0, window.length())
            .filter(row -> Arrays.stream(wanted).anyMatch(s -> !Double.isNaN(window.value(s, row))))
            .toArray();
    double[][] channels = new double[window.sensors()][];
    Arrays.setAll(
        channels, s -> Arrays.stream(rows).mapToDouble(row -> window.value(s, row)).toArray());
    Cut rest = of(Window.adopt(window.start(), window.rate(), channels), wanted, shortest);
    return new Cut(window, rest.absent, rest.judgeable);
  }

  private static BitSet missing(Window window, int sensor) {
    BitSet missing = new BitSet();
    double[] values = window.channel(sensor);
    for (int row = 0, left = Samples.missing(values); left > 0; row++) {
      if (Double.isNaN(values[row])) {
        missing.set(row);
        left--;
      }
    }
    return missing;
  }

  private static int longestRun(BitSet rows) {
    int longest = 0;
    for (int from = rows.nextSetBit(0); from >= 0; ) {
      int to = rows.nextClearBit(from);
      longest = Math.max(longest, to - from);
      from = rows.nextSetBit(to);
    }
    return longest;
  }
}
