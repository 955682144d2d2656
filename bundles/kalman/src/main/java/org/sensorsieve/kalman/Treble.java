package org.sensorsieve.kalman;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.core.estimate.SymptomEstimate;

/**
 * What a member's own spectrum says of its response. Where sensors share no motion at high
 * frequencies, a low-pass still shows in their level: all the highest bands fall against the other
 * members', and the middle ones do not. A rise says nothing, since noise does that too.
 */
final class Treble {
  /** The least error of that fall in log power: noise floors change from day to day. */
  private static final double LEAST_ERROR = 0.4;

  private final int member;
  private final int bands;
  private final double error;

  /** The fall that a response of -1 gives. */
  private final double unit;

  Treble(List<Measurement> heldOut, int member, Framing framing) {
    this.member = member;
    bands = framing.bands();
    // Only one side can raise a false flag, so only that side counts.
    error =
        Math.sqrt(
            LEAST_ERROR * LEAST_ERROR
                + 2
                    * heldOut.stream()
                        .mapToDouble(seen -> Math.pow(fall(seen), 2))
                        .average()
                        .orElseThrow());
    IntToDoubleFunction curve =
        b ->
            ResponseFit.curve(
                Math.PI * (framing.edges[b] + framing.edges[b + 1]) / 2 / framing.bins);
    unit =
        2
            * (curve.applyAsDouble(bands - Framing.HIGH_BANDS)
                - middle().mapToDouble(curve).average().orElseThrow());
  }

  SymptomEstimate read(Measurement seen) {
    return SymptomEstimate.of(-fall(seen) / unit, 0, error / unit, 0);
  }

  private double fall(Measurement seen) {
    IntToDoubleFunction level =
        b -> {
          GeometricMean mean = new GeometricMean();
          seen.frames.forEach(frame -> mean.add(frame.signal[b][member] / frame.excitation[b]));
          return mean.log();
        };
    double high =
        IntStream.range(bands - Framing.HIGH_BANDS, bands).mapToDouble(level).max().orElseThrow();
    return Math.max(0, Math.min(0, middle().mapToDouble(level).average().orElseThrow()) - high);
  }

  private IntStream middle() {
    return IntStream.range(Math.max(0, bands - 2 * Framing.HIGH_BANDS), bands - Framing.HIGH_BANDS);
  }
}
