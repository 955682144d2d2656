package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.signal.Samples;

/**
 * Tests one member for added noise, in the changes of its residual from row to row. When the plant
 * moves fast the model's error does too, so what is expected grows with the prediction's own
 * changes.
 */
final class Roughness {
  /**
   * Noise of this many sigma is no fault, nor is this share of what the witnesses leave
   * unexplained.
   */
  private static final double IMMATERIAL = 0.03;

  private static final double UNEXPLAINED = 0.5;

  private static final double SILENCE = 1e-30;

  /** The least error of a window's log excess: that of a variance from a dozen rows. */
  private static final double LEAST_NOISE = 0.5;

  /** The share of that error which lasts: a plant has calm months and restless ones. */
  private static final double LASTING = 0.75;

  /**
   * The variances from row to row, of the residual and of the prediction. What runs in step with
   * the prediction is a gain, or a witness's noise, and is left out; so is what the reading itself
   * does not have.
   */
  record Sample(double residual, double prediction) {
    static Sample of(double[] readings, double[] predicted) {
      double[] residual = Samples.difference(readings, predicted);
      double own = rowToRow(predicted, predicted) + SILENCE;
      double shared = rowToRow(residual, predicted);
      return new Sample(
          SILENCE
              + Math.min(
                  rowToRow(readings, readings),
                  Math.max(0, rowToRow(residual, residual) - shared * shared / own)),
          own);
    }
  }

  private final double floor;
  private final double perPrediction;
  private final double error;

  Roughness(List<Sample> heldOut, double quantum, double unexplained) {
    floor =
        Samples.median(heldOut.stream().mapToDouble(Sample::residual).toArray())
            + quantum * quantum / 12
            + IMMATERIAL * IMMATERIAL
            + Math.pow(UNEXPLAINED * unexplained, 2);
    perPrediction =
        Math.min(
            1,
            Samples.median(
                heldOut.stream().mapToDouble(s -> s.residual() / s.prediction()).toArray()));
    // Only an excess can raise a false flag, so only that side counts.
    error =
        Math.max(
            LEAST_NOISE,
            Math.sqrt(
                2
                    * heldOut.stream()
                        .mapToDouble(
                            s -> Math.pow(Math.max(0, Math.log(s.residual() / expected(s))), 2))
                        .average()
                        .orElse(0)));
  }

  /** Where the limits are wider than in training by a factor. */
  SymptomEstimate read(Sample seen, double tolerated, double widening, double limit) {
    double expected = widening * widening * expected(seen) + tolerated;
    return SymptomEstimate.ofExcess(
        Math.max(-1, Math.log(seen.residual() / expected)),
        error * Math.sqrt(1 - LASTING * LASTING),
        error * LASTING,
        expected,
        limit);
  }

  /** The reading of a healthy member. */
  SymptomEstimate quiet(double limit) {
    return SymptomEstimate.ofExcess(0, 0, error * LASTING, floor, limit);
  }

  /** Whether one row holds most of a residual's variance. */
  static boolean impulsive(double[] residual) {
    double median = Samples.median(residual);
    DoubleSummaryStatistics squares =
        Arrays.stream(residual).map(r -> (r - median) * (r - median)).summaryStatistics();
    return squares.getMax() > 0.75 * squares.getSum();
  }

  private double expected(Sample seen) {
    return Math.max(floor, perPrediction * seen.prediction());
  }

  /** Half the mean product of the changes from row to row: of white noise, its variance. */
  static double rowToRow(double[] values, double[] others) {
    double sum = 0;
    for (int t = 1; t < values.length; t++) {
      sum += (values[t] - values[t - 1]) * (others[t] - others[t - 1]);
    }
    return sum / (2.0 * (values.length - 1));
  }
}
