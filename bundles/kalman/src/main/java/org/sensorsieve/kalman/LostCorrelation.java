package org.sensorsieve.kalman;

import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.estimate.SymptomEstimate;

/**
 * Whether a member still follows its prediction at all. A crossed cable, a lost mount or a replayed
 * buffer gives a signal of the usual level, with no gain or lag to estimate.
 *
 * <p>In an octave where the prediction has m times the power of the pool's usual residual, a sound
 * reading correlates with it by sqrt(m / (1 + m)). The value is the share of that which is lost, so
 * a quiet night, where m is small, says nothing. Noise buries the predicted motion but leaves it in
 * the reading, so it does not count.
 */
final class LostCorrelation {
  /** From this share on, a member spoils the others' gains, whether or not it can be convicted. */
  static final double DISTURBING = 0.5;

  /** An octave counts by the square of how far its coherence exceeds this. */
  private static final double LEAST_COHERENCE = 0.3;

  /**
   * New loads bend a structure in new shapes, and cost about this share: for a window, and for a
   * day.
   */
  private static final double LEAST_ERROR = 0.12;

  private final int member;

  /**
   * The factor on the least error of a window. A quiet held-out window counts as little as it says.
   */
  private final double widening;

  LostCorrelation(List<Measurement> windows, int member) {
    this.member = member;
    widening =
        Math.sqrt(
            1
                + windows.stream()
                    .flatMap(seen -> measure(seen, member, 1).stream())
                    .mapToDouble(r -> Math.pow(Math.max(0, r.value()) / r.noise(), 2))
                    .average()
                    .orElse(0));
  }

  /** The unit is the correlation that is due. Empty unless the prediction stands out somewhere. */
  Optional<SymptomEstimate> read(Measurement seen) {
    return measure(seen, member, widening);
  }

  private static Optional<SymptomEstimate> measure(Measurement seen, int member, double widening) {
    double weights = 0;
    double due = 0;
    double kept = 0;
    for (int b = 0; b < seen.frames.get(0).own.length; b++) {
      double predicted = Residuals.SILENCE;
      double reading = Residuals.SILENCE;
      double residual = 0;
      for (FrameEnergies frame : seen.frames) {
        double scale = 1 / frame.rest[b][member] / seen.frames.size();
        // What a witness's own fault adds to the prediction is not due in the reading.
        double echo = Math.min(frame.echo[b][member], frame.predicted[b][member]);
        predicted += scale * (frame.predicted[b][member] - echo);
        reading += scale * frame.reading[b][member];
        residual += scale * (frame.own[b][member] - echo);
      }
      double coherence = predicted / (1 + predicted);
      double weight = Math.pow(Math.max(0, coherence - LEAST_COHERENCE), 2);
      double shared = (reading + predicted - residual) / 2;
      weights += weight;
      due += weight * Math.sqrt(coherence);
      kept +=
          weight
              * Math.max(
                  shared / Math.sqrt(reading * predicted),
                  shared / predicted * Math.sqrt(coherence));
    }
    // One fully coherent octave has this weight.
    double octaves = weights / Math.pow(1 - LEAST_COHERENCE, 2);
    return 2 * octaves < 1
        ? Optional.empty()
        : Optional.of(
            SymptomEstimate.of(
                Math.max(0, 1 - kept / due),
                widening * LEAST_ERROR * Math.sqrt(2 / octaves),
                LEAST_ERROR,
                due / weights));
  }
}
