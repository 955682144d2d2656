package org.sensorsieve.monitor.levels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.align.Silences;

/**
 * One tag's values in the order of their stamps, which are nanoseconds. Not safe for several
 * threads.
 */
final class Series {
  static final long NEVER = Long.MIN_VALUE;

  private long[] times = new long[0];
  private double[] values = new double[0];
  private int size;

  int size() {
    return size;
  }

  long time(int index) {
    return times[index];
  }

  double value(int index) {
    return values[index];
  }

  long last() {
    return size == 0 ? NEVER : times[size - 1];
  }

  /** The index of the first value at or after a time; the size if there is none. */
  int from(long time) {
    int found = Arrays.binarySearch(times, 0, size, time);
    return found < 0 ? ~found : found;
  }

  /** Puts a value in its place, and tells whether its stamp is new. */
  boolean put(long time, double value) {
    int at = time > last() ? size : from(time);
    boolean fresh = at == size || times[at] != time;
    if (fresh) {
      if (size == times.length) {
        times = Arrays.copyOf(times, size + size / 4 + 8);
        values = Arrays.copyOf(values, times.length);
      }
      System.arraycopy(times, at, times, at + 1, size - at);
      System.arraycopy(values, at, values, at + 1, size - at);
      size++;
    }
    times[at] = time;
    values[at] = value;
    return fresh;
  }

  /** Removes the values from one index up to, but without, another. */
  void remove(int from, int to) {
    System.arraycopy(times, to, times, from, size - to);
    System.arraycopy(values, to, values, from, size - to);
    size -= to - from;
  }

  /** Removes all values, and frees their room. */
  void clear() {
    times = new long[0];
    values = new double[0];
    size = 0;
  }

  /** The stamps of the good values among the last so many. */
  long[] goodTimes(int most) {
    return good(most).mapToLong(i -> times[i]).toArray();
  }

  /** The values that go with {@link #goodTimes}. */
  double[] goodValues(int most) {
    return good(most).mapToDouble(i -> values[i]).toArray();
  }

  /** Gives a grid what bears on its rows up to a time. */
  void feed(LevelGrid grid, int column, long step, long through) {
    for (int i = Math.max(0, from(grid.head() - step / 2) - 1);
        i < size && times[i] <= through + step;
        i++) {
      grid.add(column, times[i], values[i]);
    }
  }

  /** Tells of the stamps in a stretch of time, and of the nearest on either side. */
  void tell(Silences silences, long from, long through) {
    for (int i = Math.max(0, from(from) - 1);
        i < size && (i == 0 || times[i - 1] <= through);
        i++) {
      silences.hear(times[i]);
    }
  }

  private IntStream good(int most) {
    return IntStream.range(Math.max(0, size - most), size).filter(i -> !Double.isNaN(values[i]));
  }
}
