package org.sensorsieve.monitor.pipeline;

import java.util.Optional;
import org.sensorsieve.internal.signal.Samples;

/**
 * A sudden and lasting change in a reading's level that its reconstruction does not share.
 *
 * @param at the first sample at the new level
 * @param before the reading's mean until then
 * @param height in the reading's unit
 * @param deviation the reading's standard deviation without the step
 */
record Step(int at, double before, double height, double deviation) {
  private static final int SIDE = 16;

  static Optional<Step> find(double[] readings, double[] reconstruction) {
    double[] difference = Residual.difference(readings, reconstruction);
    int n = difference.length;
    double mean = Samples.mean(difference);
    int at = SIDE;
    double explained = 0;
    double sum = 0;
    for (int k = 1; k <= n - SIDE; k++) {
      sum += difference[k - 1] - mean;
      double variance = sum * sum / ((double) k * (n - k));
      if (k >= SIDE && variance > explained) {
        explained = variance;
        at = k;
      }
    }
    double height = Samples.mean(difference, at, n) - Samples.mean(difference, 0, at);
    double sudden =
        Samples.mean(difference, at, at + SIDE) - Samples.mean(difference, at - SIDE, at);
    double before = Samples.mean(readings, 0, at);
    double own = Samples.mean(readings, at, n) - before;
    double deviation =
        at > n / 2 ? Samples.deviation(readings, 0, at) : Samples.deviation(readings, at, n);
    boolean real =
        explained > 0.4 * Math.pow(Samples.deviation(difference), 2)
            && sudden / height > 0.6
            && own / height > 0.5
            && Math.abs(height) > 0.75 * deviation;
    return real ? Optional.of(new Step(at, before, height, deviation)) : Optional.empty();
  }
}
