package org.sensorsieve.diagnosis.screen;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.name.Verdicts;

/**
 * A sudden and lasting change in a reading's level that its reconstruction does not share.
 *
 * @param at the first sample at the new level
 * @param before the reading's mean until then
 * @param height in the reading's unit
 * @param deviation the reading's standard deviation without the step
 */
public record Step(int at, double before, double height, double deviation) {
  /** The fewest samples on either side of a step. */
  private static final int SIDE = 96;

  /**
   * A drift rises slowly. A step does most of its rise within the first of these, and half within
   * the second.
   */
  private static final int SUDDEN = 16;

  private static final int ABRUPT = 3;
  private static final double MOST = 0.6;
  private static final double HALF = 0.5;

  /** In deviations of the reading; twice as many of the difference. A swing does not reach it. */
  private static final double LEAST_HEIGHT = 1.5;

  /** A smaller step counts if the level is otherwise so many times stiller than its height. */
  private static final double LEAST_PLAIN_HEIGHT = 0.4;

  private static final double STILLNESS = 12;

  /** The share of such a step that the reconstruction may have too. */
  private static final double SHARED = 0.25;

  /** Whether a reading on its own shows something like a step. */
  public static boolean isLikely(double[] readings) {
    double[] values = Samples.bridged(readings);
    Step step = best(values);
    return step.isPlainIn(values)
        || (Math.abs(step.height) > step.deviation
            && (rise(values, step.at, SUDDEN) / step.height > MOST / 2
                || largestRise(values, step) > HALF));
  }

  public static Optional<Step> find(double[] readings, double[] reconstruction) {
    double[] difference = Samples.difference(readings, reconstruction);
    Step step = best(difference);
    double[] values = Samples.bridged(readings);
    Step own = split(values, step.at);
    boolean real =
        Math.abs(step.height)
                > Math.max(LEAST_HEIGHT * own.deviation, 2 * LEAST_HEIGHT * step.deviation)
            && own.height / step.height > HALF
            && rise(difference, step.at, SUDDEN) / step.height > MOST
            && rise(difference, step.at, ABRUPT) / step.height > HALF;
    return real || (own.isPlainIn(values) && Math.abs(own.height / step.height - 1) < SHARED)
        ? Optional.of(new Step(step.at, own.before, step.height, own.deviation))
        : Optional.empty();
  }

  public Screened verdict(String sensor, Window window) {
    double size = Math.abs(height) / deviation;
    Verdict verdict =
        Verdicts.faulty(
            sensor,
            1,
            new Fault(FaultKind.OFFSET, size, window.time(at)),
            Verdicts.text(
                "Its level stepped by %+.3g (%.1f sigma), and the other sensors saw nothing of it.",
                height, size));
    return new Screened(verdict, Optional.of(new Level.Offset(before + height, height, verdict)));
  }

  /**
   * In strong shaking a step is small beside the swings, but plain in a level that is otherwise
   * still.
   */
  private boolean isPlainIn(double[] values) {
    if (Math.abs(height) < LEAST_PLAIN_HEIGHT * deviation
        || Math.min(at, values.length - at) < 2 * SIDE) {
      return false;
    }
    double[] flat = new double[values.length];
    Arrays.setAll(flat, t -> values[t] - (t < at ? 0 : height));
    return Math.abs(height) > STILLNESS * Samples.deviation(Samples.smoothed(flat, 2 * SIDE));
  }

  /** The split into two levels that explains the most. */
  private static Step best(double[] values) {
    int n = values.length;
    double mean = Samples.mean(values);
    int at = SIDE;
    double explained = 0;
    double sum = 0;
    for (int k = 1; k <= n - SIDE; k++) {
      sum += values[k - 1] - mean;
      if (k >= SIDE && sum * sum > explained * k * (n - k)) {
        explained = sum * sum / ((double) k * (n - k));
        at = k;
      }
    }
    return split(values, at);
  }

  private static Step split(double[] values, int at) {
    int n = values.length;
    double before = Samples.mean(values, 0, at);
    double variance =
        (at * Math.pow(Samples.deviation(values, 0, at), 2)
                + (n - at) * Math.pow(Samples.deviation(values, at, n), 2))
            / n;
    return new Step(at, before, Samples.mean(values, at, n) - before, Math.sqrt(variance));
  }

  private static double rise(double[] values, int at, int samples) {
    return Samples.mean(values, at, at + samples) - Samples.mean(values, at - samples, at);
  }

  /**
   * The largest one-sample rise near the step, over its height. A slow swing blurs where the split
   * falls.
   */
  private static double largestRise(double[] values, Step step) {
    return IntStream.range(step.at - SIDE + 1, step.at + SIDE)
        .mapToDouble(t -> rise(values, t, 1) / step.height)
        .max()
        .orElse(0);
  }
}
