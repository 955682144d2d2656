package org.sensorsieve.core.signal;

import java.time.Instant;
import java.util.Arrays;
import org.sensorsieve.core.data.Window;

/**
 * Brings levels down to a lower rate. A row is the mean of the values that there are from its time
 * to that of the next, so a column that is blank between its readings loses nothing.
 *
 * <p>A column that changes only once within a row was filled forward, and gives its new value: a
 * mean of two readings would make its noise depend on where the file begins. Calls must not
 * overlap.
 */
public final class Averager implements RateChanger {
  /** Of an input row, so that the rounding of rates moves none into the row before. */
  private static final double EARLY = 0.5;

  private final double from;
  private final double to;
  private final double[] sums;
  private final double[] latest;
  private final long[] counts;
  private final long[] changes;
  private Instant start = Instant.EPOCH;
  private long taken;
  private long produced;
  private long pending;

  /** Between two rates in rows a second, of which the second is the lower. */
  public Averager(int sensors, double from, double to) {
    this.from = from;
    this.to = to;
    sums = new double[sensors];
    latest = new double[sensors];
    counts = new long[sensors];
    changes = new long[sensors];
    Arrays.fill(latest, Double.NaN);
  }

  @Override
  public Window push(Window input) {
    start = taken == 0 ? input.start() : start;
    Instant first = time();
    double[][] output = new double[sums.length][(int) (rowOf(taken + input.length()) - produced)];
    int filled = 0;
    for (int i = 0; i < input.length(); i++) {
      for (int s = 0; s < sums.length; s++) {
        add(s, input.value(s, i));
      }
      pending++;
      for (taken++; produced < rowOf(taken); filled++) {
        close(output, filled);
      }
    }
    return Window.adopt(first, to, output);
  }

  /** A last row of less than half its length is left out. */
  @Override
  public Window finish() {
    Instant first = time();
    boolean enough = 2 * pending * to >= from;
    double[][] output = new double[sums.length][enough ? 1 : 0];
    if (enough) {
      close(output, 0);
    }
    return Window.adopt(first, to, output);
  }

  private long rowOf(long input) {
    return (long) ((input + EARLY) * Math.min(1, to / from));
  }

  private Instant time() {
    return start.plusNanos(Math.round(produced * 1e9 / to));
  }

  private void add(int sensor, double value) {
    if (!Double.isNaN(value)) {
      changes[sensor] += value == latest[sensor] || Double.isNaN(latest[sensor]) ? 0 : 1;
      latest[sensor] = value;
      sums[sensor] += value;
      counts[sensor]++;
    }
  }

  private void close(double[][] output, int row) {
    for (int s = 0; s < sums.length; s++) {
      boolean filledForward = changes[s] == 0 || (changes[s] == 1 && counts[s] > 1 && produced > 0);
      output[s][row] =
          counts[s] == 0 ? Double.NaN : filledForward ? latest[s] : sums[s] / counts[s];
      sums[s] = 0;
      counts[s] = 0;
      changes[s] = 0;
    }
    pending = 0;
    produced++;
  }
}
