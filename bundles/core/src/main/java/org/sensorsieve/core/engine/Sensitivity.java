package org.sensorsieve.core.engine;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;

/** The smallest faults that some evidence would show. */
public final class Sensitivity {
  /** A sum of slow sines peaks at about so many times its RMS. */
  public static final int DRIFT_CREST_FACTOR = 3;

  /** Beyond a third, the error of a log gain rules out no fault but a dead sensor. */
  private static final double USELESS = 1.0 / 3;

  private Sensitivity() {}

  /** Whether other sensors tell enough of a gain for an ok to mean something. */
  public static boolean tellsGain(SymptomEstimate gain) {
    return gain.error() < USELESS;
  }

  /**
   * For each kind, in the units of {@link Assurance}.
   *
   * @param variance that of the sensor's signal, in units of its scale
   */
  public static Map<FaultKind, Double> of(
      Function<Symptom, Optional<SymptomEstimate>> readings, double variance, double limit) {
    // A fault at the limit itself is seen only half of the time.
    double errors = limit + Measure.STANDARD_ERRORS;
    Function<Symptom, Optional<Double>> either =
        symptom -> readings.apply(symptom).map(r -> errors * r.error() + Math.abs(r.value()));
    Function<Symptom, Optional<Double>> added =
        symptom ->
            readings.apply(symptom).map(r -> Math.sqrt((errors * r.error() + r.unit()) / variance));
    Map<FaultKind, Double> sizes = new EnumMap<>(FaultKind.class);
    either.apply(Symptom.GAIN).ifPresent(size -> sizes.put(FaultKind.GAIN, -Math.expm1(-size)));
    either
        .apply(Symptom.LAG)
        .ifPresent(size -> sizes.put(FaultKind.LAG, size + PipelineOptions.LAG_TOLERANCE));
    added.apply(Symptom.NOISE).ifPresent(size -> sizes.put(FaultKind.NOISE, size));
    added
        .apply(Symptom.DRIFT)
        .ifPresent(size -> sizes.put(FaultKind.DRIFT, DRIFT_CREST_FACTOR * size));
    either.apply(Symptom.BIAS).ifPresent(size -> sizes.put(FaultKind.OFFSET, size));
    either
        .apply(Symptom.SLOPE)
        .filter(size -> size < 1)
        .ifPresent(size -> sizes.put(FaultKind.GAIN, size));
    sizes.values().removeIf(size -> !Double.isFinite(size));
    return sizes;
  }
}
