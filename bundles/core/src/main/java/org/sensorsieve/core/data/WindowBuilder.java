package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.Arrays;

/**
 * Fills one window piece by piece. A monitor holds three windows at a time, which in a large
 * network would be most of its heap, so there they are kept in single precision. That is as fine as
 * the best converters, since it is measured from each sensor's level.
 */
public final class WindowBuilder {
  /** A window of more samples in all is kept in single precision. */
  private static final long MOST_EXACT = 4_000_000;

  private final Instant start;
  private final double rate;
  private final int length;
  private final SampleArray[] channels;
  private int filled;

  public WindowBuilder(Instant start, double rate, int sensors, int length) {
    this.start = start;
    this.rate = rate;
    this.length = length;
    channels = new SampleArray[sensors];
    Arrays.setAll(
        channels,
        s ->
            narrow(sensors, length)
                ? new SampleArray.Narrow(Double.NaN, new float[length])
                : new SampleArray.Exact(new double[length]));
  }

  /** The room that the samples of such a window take. */
  public static long bytes(int sensors, int length) {
    return (long) sensors * length * (narrow(sensors, length) ? Float.BYTES : Double.BYTES);
  }

  private static boolean narrow(int sensors, int length) {
    return (long) sensors * length > MOST_EXACT;
  }

  /** The rows that it has. */
  public int filled() {
    return filled;
  }

  /** Takes the rows from {@code from} on that it has room for, and says how many that were. */
  public int add(Window rows, int from) {
    int count = Math.min(length - filled, rows.length() - from);
    for (int s = 0; s < channels.length; s++) {
      if (channels[s] instanceof SampleArray.Exact exact) {
        rows.copy(s, from, from + count, exact.samples(), filled);
      } else if (channels[s] instanceof SampleArray.Narrow narrow) {
        channels[s] = put(narrow, rows, s, from, count);
      }
    }
    filled += count;
    return count;
  }

  private SampleArray put(SampleArray.Narrow into, Window rows, int sensor, int from, int count) {
    double level = Double.isNaN(into.level()) ? level(rows.channel(sensor)) : into.level();
    for (int i = 0; i < count; i++) {
      double distance = rows.value(sensor, from + i) - level;
      into.distances()[filled + i] =
          (float) Math.max(-Float.MAX_VALUE, Math.min(distance, Float.MAX_VALUE));
    }
    return new SampleArray.Narrow(level, into.distances());
  }

  /** The middle one of the first samples, since any one may be wild; NaN if there are none. */
  private static double level(double[] piece) {
    double[] first = Arrays.stream(piece).filter(Double::isFinite).limit(9).sorted().toArray();
    return first.length == 0 ? Double.NaN : first[first.length / 2];
  }

  /** The rows so far. Nothing may be added afterwards. */
  public Window build() {
    Window whole = new Window(start, rate, channels);
    return filled == length ? whole : whole.slice(0, filled);
  }
}
