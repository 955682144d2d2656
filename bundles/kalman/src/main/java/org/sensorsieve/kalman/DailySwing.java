package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import org.sensorsieve.core.signal.Samples;

/**
 * How much higher a healthy residual may be on another day, from how it differed between the folds.
 * A few folds say little of one sensor, but what happens to one can happen to the next, so no
 * member is taken to be steadier than the pool.
 */
final class DailySwing {
  /** The standard deviations that are allowed in a band. */
  private static final double DEVIATIONS = 2.5;

  /** The slow bands have so few cells that steady folds differ by this much. */
  private static final double SLOW_CHANCE = 0.17;

  /**
   * Beyond this factor they differ by flicker noise or by their loggers' filters, which {@link
   * HealthyResidual} allows for.
   */
  private static final double LARGEST_SLOW = Math.log(16);

  private final double[][] logAllowance;

  DailySwing(List<List<Measurement>> folds, int members, Framing framing) {
    int slow = framing.slowBands();
    logAllowance = new double[framing.bands()][];
    double[] drift =
        Arrays.stream(deviations(folds, members, 0, slow))
            .map(d -> Math.min(LARGEST_SLOW, DEVIATIONS * Math.max(0, d - SLOW_CHANCE)))
            .toArray();
    Arrays.setAll(
        logAllowance,
        b ->
            b < slow
                ? drift
                : Arrays.stream(deviations(folds, members, b, b + 1))
                    .map(d -> DEVIATIONS * d)
                    .toArray());
  }

  /** As a factor on the power. */
  double allowance(int band, int member) {
    return Math.exp(logAllowance[band][member]);
  }

  /** Of each member's log residual over the others', as the RMS over some bands. */
  private static double[] deviations(List<List<Measurement>> folds, int members, int from, int to) {
    double[] variances = new double[members];
    for (int i = 0; i < members; i++) {
      for (int b = from; b < to; b++) {
        double[] means = new double[folds.size()];
        for (int k = 0; k < means.length; k++) {
          means[k] = quietMean(folds.get(k), b, i);
        }
        variances[i] +=
            Math.pow(Samples.deviation(means), 2) * means.length / (means.length - 1) / (to - from);
      }
    }
    // Any sensor may wander as the worst did. Higher up, a wild one had its logger's filter
    // changed.
    double pooled = from == 0 ? Samples.mean(variances) : ResponseErrors.typical(variances);
    return Arrays.stream(variances)
        .map(own -> Math.sqrt(Math.max(pooled, (own + pooled) / 2)))
        .toArray();
  }

  private static double quietMean(List<Measurement> fold, int band, int member) {
    double sum = 0;
    double total = 0;
    for (Measurement window : fold) {
      for (FrameEnergies frame : window.frames) {
        sum +=
            Math.log(frame.own[band][member] / frame.rest[band][member]) / frame.rest[band][member];
        total += 1 / frame.rest[band][member];
      }
    }
    return sum / total;
  }
}
