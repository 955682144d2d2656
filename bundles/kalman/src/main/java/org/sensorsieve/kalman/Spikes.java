package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.signal.Samples;

/**
 * Tests one member for single wrong samples. The peak of its whitened residual must stand out both
 * against the residuals around it, in time and in the pool, and against the excitation. Or, if they
 * are many, its residual must be more impulsive than the others' in most frames.
 */
final class Spikes {
  /** The least error of a log peak; the largest of many samples has a long tail. */
  private static final double LEAST_ERROR = 0.35;

  /** A wrong sample of this share of the reading's RMS is no fault. */
  private static final double IMMATERIAL = 0.1;

  /** Twice the kurtosis that tapered Gaussian noise has. */
  private static final double IMPULSIVE = 2 * 3 * 35 / 18.0;

  /** The least error of a typical frame's log kurtosis. */
  private static final double LEAST_KURTOSIS_ERROR = 0.1;

  /** A quiet signal in coarse steps is impulsive too, so a wrong sample must be so many steps. */
  private static final double STEPS = 4;

  private final int member;
  private final double quantum;
  private final double usualKurtosis;
  private final double usualLead;
  private final double kurtosisError;
  private final Framing framing;
  private final double[] mean = new double[2];
  private final double[] error = new double[2];

  Spikes(List<Measurement> heldOut, int member, double quantum, Framing framing) {
    this.member = member;
    this.quantum = quantum;
    double[] kurtoses =
        heldOut.stream().mapToDouble(window -> typical(window, this::logKurtosis)).toArray();
    usualKurtosis = Arrays.stream(kurtoses).average().orElseThrow();
    usualLead =
        heldOut.stream().mapToDouble(window -> typical(window, this::lead)).average().orElseThrow();
    kurtosisError = Math.hypot(Samples.deviation(kurtoses), LEAST_KURTOSIS_ERROR);
    this.framing = framing;
    List<double[]> seen = heldOut.stream().map(window -> logPeaks(window, 0)).toList();
    for (int k = 0; k < mean.length; k++) {
      int reference = k;
      double[] values = seen.stream().mapToDouble(both -> both[reference]).toArray();
      mean[k] = Samples.mean(values);
      error[k] =
          Math.hypot(
              Samples.deviation(values) * Math.sqrt((values.length + 1.0) / (values.length - 1)),
              LEAST_ERROR);
    }
  }

  /** The unit is the square of the largest wrong sample. */
  SymptomEstimate read(Measurement seen) {
    double[] peaks = logPeaks(seen, IMMATERIAL);
    int k = (peaks[0] - mean[0]) / error[0] < (peaks[1] - mean[1]) / error[1] ? 0 : 1;
    double largest =
        seen.frames.stream().mapToDouble(frame -> frame.spike[member]).max().orElseThrow();
    double many =
        typical(
            seen,
            frame ->
                frame.spike[member]
                        < Math.max(
                            Math.pow(STEPS * quantum, 2),
                            IMMATERIAL * IMMATERIAL * frame.variance[member])
                    ? 0
                    : Math.min(logKurtosis(frame) - usualKurtosis, lead(frame) - usualLead));
    return many / kurtosisError > (peaks[k] - mean[k]) / error[k]
        ? SymptomEstimate.of(many, 0, kurtosisError, largest)
        : SymptomEstimate.of(peaks[k] - mean[k], 0, error[k], largest);
  }

  private double logKurtosis(FrameEnergies frame) {
    return Math.log(frame.kurtosis[member] + Residuals.SILENCE);
  }

  /** Over that of the pool's median member. */
  private double lead(FrameEnergies frame) {
    return logKurtosis(frame) - Math.log(frame.usualKurtosis + Residuals.SILENCE);
  }

  /** What three frames in four reach. Each knock shows in two, so a few of them do not move it. */
  private static double typical(Measurement seen, ToDoubleFunction<FrameEnergies> of) {
    return seen.frames.stream().mapToDouble(of).sorted().toArray()[seen.frames.size() / 4];
  }

  boolean impulsive(Measurement seen) {
    return Samples.median(
            seen.frames.stream().mapToDouble(frame -> frame.kurtosis[member]).toArray())
        > IMPULSIVE;
  }

  double overExcitation(Measurement seen) {
    return Math.exp(logPeaks(seen, 0)[1]);
  }

  /**
   * The highest peak over the residuals around it, and over the excitation. One below a share of
   * the RMS is scaled down.
   */
  private double[] logPeaks(Measurement seen, double immaterial) {
    double overResiduals = 0;
    double overExcitation = 0;
    for (FrameEnergies frame : seen.frames) {
      double rest = 0;
      double excitation = 0;
      for (int b = 0; b < framing.bands(); b++) {
        double share = framing.share(b);
        rest += share * frame.rest[b][member];
        excitation += share * frame.excitation[b];
      }
      double peak = frame.peak[member];
      double material =
          Math.min(1, frame.spike[member] / (immaterial * immaterial * frame.variance[member]));
      overResiduals =
          Math.max(
              overResiduals,
              material * peak / Math.max(Framing.TAPER_CREST * rest, frame.aroundPeak[member]));
      overExcitation = Math.max(overExcitation, peak / excitation);
    }
    return new double[] {
      Math.log(overResiduals + Residuals.SILENCE), Math.log(overExcitation + Residuals.SILENCE)
    };
  }
}
