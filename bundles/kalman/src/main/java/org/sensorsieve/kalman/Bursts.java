package org.sensorsieve.kalman;

import java.util.List;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.signal.Samples;

/**
 * Tests one member for a gross fault that comes and goes, as from a loose contact. The other tests
 * discount a loud frame, so this one takes the frame in which the member is loudest against the
 * pool, in most octaves.
 */
final class Bursts {
  /**
   * The least error of that log power: a load right over a sensor makes it several times louder.
   */
  private static final double LEAST_ERROR = 1;

  private final int member;
  private final double usual;
  private final double error;

  Bursts(List<Measurement> heldOut, int member) {
    this.member = member;
    double[] seen = heldOut.stream().mapToDouble(this::loudest).toArray();
    usual = Samples.mean(seen);
    error = Math.hypot(Samples.deviation(seen), LEAST_ERROR);
  }

  SymptomEstimate read(Measurement seen) {
    return SymptomEstimate.of(loudest(seen) - usual, 0, error, 0);
  }

  private double loudest(Measurement seen) {
    return seen.frames.stream().mapToDouble(this::level).max().orElseThrow();
  }

  private double level(FrameEnergies frame) {
    double[] logs = new double[frame.excitation.length];
    for (int b = 0; b < logs.length; b++) {
      logs[b] = Math.log(frame.signal[b][member] / frame.excitation[b]);
    }
    return Samples.median(logs);
  }
}
