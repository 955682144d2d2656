package org.sensorsieve.core.engine;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.FaultKind;

/**
 * What the evidence shows of one sensor, in one test or over several windows.
 *
 * @param readings a symptom that could not be measured is absent
 * @param variance that of its signal, in units of its scale
 */
public record Symptoms(Map<Symptom, Reading> readings, double variance) {
  /** A sum of slow sines peaks at about so many times its RMS. */
  public static final double DRIFT_CREST_FACTOR = 3;

  private static final List<Symptom> SYMPTOMS = List.of(Symptom.values());

  public Symptoms {
    readings = Collections.unmodifiableMap(readings.isEmpty() ? Map.of() : new EnumMap<>(readings));
  }

  public Optional<Reading> of(Symptom symptom) {
    return Optional.ofNullable(readings.get(symptom));
  }

  /** Whether other sensors see enough of its motion to compare it with. */
  public boolean witnessed() {
    return readings.containsKey(Symptom.GAIN);
  }

  public double significance(Symptom symptom) {
    Reading reading = readings.get(symptom);
    return reading == null ? 0 : reading.significance(symptom);
  }

  /** The most significant symptom. */
  public Symptom clearest() {
    Symptom clearest = Symptom.GAIN;
    for (Symptom symptom : readings.keySet()) {
      clearest = significance(symptom) > significance(clearest) ? symptom : clearest;
    }
    return clearest;
  }

  /** The evidence of both, where the other has this share of the data. */
  public Symptoms plus(Symptoms other, double share) {
    Map<Symptom, Reading> both = new EnumMap<>(Symptom.class);
    for (Symptom symptom : SYMPTOMS) {
      Reading own = readings.get(symptom);
      Reading more = other.readings.get(symptom);
      Reading sum = own == null ? more : more == null ? own : own.plus(more);
      if (sum != null) {
        both.put(symptom, sum);
      }
    }
    return new Symptoms(both, variance + share * (other.variance - variance));
  }

  /**
   * For each kind, the smallest fault that so much evidence shows, in the units of {@link
   * Assurance}.
   */
  public Map<FaultKind, Double> smallestSeen(double flagged) {
    // A fault at the limit itself is seen only half of the time.
    double limit = flagged + Measure.STANDARD_ERRORS;
    Map<FaultKind, Double> sizes = new EnumMap<>(FaultKind.class);
    of(Symptom.GAIN)
        .ifPresent(
            r -> sizes.put(FaultKind.GAIN, -Math.expm1(-r.reach(limit) - Math.abs(r.value()))));
    of(Symptom.LAG)
        .ifPresent(
            r ->
                sizes.put(
                    FaultKind.LAG,
                    r.reach(limit) + Math.max(Symptom.LAG.negligible(), Math.abs(r.value()))));
    of(Symptom.NOISE).ifPresent(r -> sizes.put(FaultKind.NOISE, added(r, limit)));
    of(Symptom.DRIFT)
        .ifPresent(r -> sizes.put(FaultKind.DRIFT, DRIFT_CREST_FACTOR * added(r, limit)));
    sizes.values().removeIf(size -> !Double.isFinite(size));
    return sizes;
  }

  private double added(Reading reading, double limit) {
    return Math.sqrt(reading.unit() * Math.exp(reading.reach(limit)) / variance);
  }
}
