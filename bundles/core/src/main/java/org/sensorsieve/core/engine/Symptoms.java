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

  /** Up to this share of a slow sensor's lasting error may run in step with its prediction. */
  public static final double SLOPE_SHARE = 0.6;

  /** A prediction that varied by less than the root of this, in sigma, shows no slope. */
  private static final double LEAST_VARIATION = 1e-8;

  private static final List<Symptom> SYMPTOMS = List.of(Symptom.values());

  public Symptoms {
    readings = Collections.unmodifiableMap(readings.isEmpty() ? Map.of() : new EnumMap<>(readings));
  }

  /** The evidence of equally long stretches, of which there is at least one. */
  public static Symptoms sum(List<Symptoms> parts) {
    Symptoms sum = parts.get(0);
    for (int k = 1; k < parts.size(); k++) {
      sum = sum.plus(parts.get(k), 1.0 / (k + 1));
    }
    return sum;
  }

  public Optional<Reading> of(Symptom symptom) {
    return Optional.ofNullable(readings.get(symptom));
  }

  /** Whether other sensors see enough of its motion to compare it with. */
  public boolean witnessed() {
    return readings.containsKey(Symptom.GAIN) || readings.containsKey(Symptom.BIAS);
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
    slopeWith(other).ifPresent(slope -> both.put(Symptom.SLOPE, slope));
    return new Symptoms(both, variance + share * (other.variance - variance));
  }

  /**
   * The least-squares slope through the windows of both: the sums of squares within each, and
   * between them.
   */
  private Optional<Reading> slopeWith(Symptoms other) {
    Reading own = readings.get(Symptom.BIAS);
    Reading more = other.readings.get(Symptom.BIAS);
    if (own == null || more == null) {
      return Optional.empty();
    }
    Reading bias = own.plus(more);
    double between = own.weight() * more.weight() / bias.weight() * (own.unit() - more.unit());
    double squares = between * (own.unit() - more.unit()) + LEAST_VARIATION * bias.weight();
    double products = between * (own.value() - more.value());
    for (Symptoms part : List.of(this, other)) {
      squares += part.of(Symptom.SLOPE).map(Reading::weight).orElse(0.0);
      products += part.of(Symptom.SLOPE).map(r -> r.weight() * r.value()).orElse(0.0);
    }
    double slope = products / squares;
    double varied = squares / bias.weight();
    return Optional.of(
        new Reading(
            squares,
            slope,
            bias.noise() / Math.sqrt(varied),
            SLOPE_SHARE * bias.lasting() / Math.sqrt(varied),
            0,
            slope * slope * varied,
            1,
            Math.max(0, bias.scatter() / varied - slope * slope),
            bias.concentration()));
  }

  /** The value that a fault would show in other data if it were still there. */
  public double expectedIn(Reading other, Symptom symptom) {
    Reading own = of(symptom).orElseThrow();
    return own.expectedIn(other, symptom)
        + of(Symptom.SLOPE)
            .filter(
                slope ->
                    symptom == Symptom.BIAS
                        && Math.abs(slope.value()) > Measure.STANDARD_ERRORS * slope.error())
            .map(slope -> slope.value() * (other.unit() - own.unit()))
            .orElse(0.0);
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
    of(Symptom.BIAS)
        .ifPresent(r -> sizes.put(FaultKind.OFFSET, r.reach(limit) + Math.abs(r.value())));
    of(Symptom.SLOPE)
        .map(r -> r.reach(limit) + Math.abs(r.value()))
        .filter(size -> size < 1)
        .ifPresent(size -> sizes.put(FaultKind.GAIN, size));
    sizes.values().removeIf(size -> !Double.isFinite(size));
    return sizes;
  }

  private double added(Reading reading, double limit) {
    return Math.sqrt(reading.unit() * Math.exp(reading.reach(limit)) / variance);
  }
}
