package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Optional;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.signal.Samples;

/**
 * Tests whether a member still follows its prediction at all. A crossed cable, a loose mount or a
 * replayed buffer gives a signal of the usual level, with no gain or lag to estimate.
 *
 * <p>In a frame and band with a prediction of power m and a healthy residual of power e, a sound
 * reading correlates with the prediction by at least sqrt(1 - e / m). The value is the mean
 * shortfall from that, so a quiet night, where m is no more than e, says nothing.
 */
final class AstrayTest {
  /**
   * The error of a correlation in one frame of an octave. Half of its variance is taken to last.
   */
  private static final double CELL_ERROR = 0.15;

  /** New loads bend the structure in new shapes, and cost every prediction some correlation. */
  private static final double LASTING = 0.06;

  /** The cells' worth that must lie outside the octave with the largest shortfall. */
  private static final double BESIDE = 0.5;

  /** The power of a healthy residual. */
  @FunctionalInterface
  interface Expected {
    double in(FrameEnergies frame, int band);
  }

  private AstrayTest() {}

  /**
   * Empty unless the prediction stands out of the residual in at least a cell's worth, and in more
   * than one octave.
   */
  static Optional<Reading> read(Measurement seen, int member, Expected expected) {
    int bands = seen.frames.get(0).predicted.length;
    double[] weights = new double[bands];
    double[] dues = new double[bands];
    double[] shortfalls = new double[bands];
    for (FrameEnergies frame : seen.frames) {
      for (int b = 0; b < bands; b++) {
        double predicted = frame.predicted[b][member] + Residuals.SILENCE;
        double coherence = Math.max(0, 1 - expected.in(frame, b) / predicted);
        double weight = coherence * coherence;
        weights[b] += weight;
        dues[b] += weight * Math.sqrt(coherence);
        shortfalls[b] += weight * (Math.sqrt(coherence) - frame.correlation[b][member]);
      }
    }
    // A load of a new shape can spoil any one octave, and a wrong signal spoils them all.
    int worst = Samples.largest(shortfalls);
    double cells = Arrays.stream(weights).sum();
    double others = cells - weights[worst];
    double due = Arrays.stream(dues).sum();
    double shortfall = Arrays.stream(shortfalls).sum();
    if (cells < 1 || others < BESIDE) {
      return Optional.empty();
    }
    double half = CELL_ERROR * CELL_ERROR / cells / 2;
    return Optional.of(
        Reading.of(
            cells,
            Math.min(shortfall / cells, (shortfall - shortfalls[worst]) / others),
            Math.sqrt(half),
            Math.sqrt(half + LASTING * LASTING),
            power(seen, member),
            due / cells));
  }

  /** The residual, as far as the predicted motion is gone from the reading and not only buried. */
  private static double power(Measurement seen, int member) {
    double predicted = seen.mean(frame -> frame.predictedVariance[member]) + Residuals.SILENCE;
    double residual =
        seen.mean(frame -> Arrays.stream(frame.error).mapToDouble(band -> band[member]).sum());
    double kept =
        (seen.mean(frame -> frame.variance[member]) + predicted - residual) / 2 / predicted;
    return residual * Math.pow(Math.max(0, Math.min(1, 1 - kept)), 2);
  }
}
