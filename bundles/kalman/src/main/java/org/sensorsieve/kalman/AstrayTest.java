package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Optional;
import org.sensorsieve.core.engine.Reading;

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

  /** The power of a healthy residual. */
  @FunctionalInterface
  interface Expected {
    double in(FrameEnergies frame, int band);
  }

  private AstrayTest() {}

  /** Empty unless the prediction stands out of the residual in at least a cell's worth. */
  static Optional<Reading> read(Measurement seen, int member, Expected expected) {
    double cells = 0;
    double due = 0;
    double found = 0;
    for (FrameEnergies frame : seen.frames) {
      for (int b = 0; b < frame.predicted.length; b++) {
        double predicted = frame.predicted[b][member] + Residuals.SILENCE;
        double coherence = Math.max(0, 1 - expected.in(frame, b) / predicted);
        double weight = coherence * coherence;
        cells += weight;
        due += weight * Math.sqrt(coherence);
        found += weight * frame.correlation[b][member];
      }
    }
    if (cells < 1) {
      return Optional.empty();
    }
    double half = CELL_ERROR * CELL_ERROR / cells / 2;
    return Optional.of(
        Reading.of(
            cells,
            (due - found) / cells,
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
