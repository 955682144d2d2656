package org.sensorsieve.diagnosis.name;

import static org.sensorsieve.diagnosis.name.Verdicts.text;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

/**
 * The kind of fault that accounts for most of a sensor's residual.
 *
 * @param symptom the one that shows it
 * @param size in the unit of {@code Fault.sizeUnit()}
 * @param band where it shows best
 * @param sensorOnly whether no change in the structure could look like this
 */
public record Explanation(
    Symptom symptom, FaultKind kind, double size, String reason, Band band, boolean sensorOnly) {
  /**
   * A gain, lag, flip or compression has one free number where an added signal has one for each
   * frequency, and any of them also shows as an added signal. So they win if they explain half as
   * much.
   */
  private static final double SIMPLER = 2;

  /** Once something is wrong, a symptom at this share of the limit may be what it is. */
  private static final double CANDIDATE = 0.5;

  /**
   * Damage changes a mode's shape near a sensor by less than this log of gain, or phase in radians.
   */
  private static final double BEYOND_DAMAGE = 0.25;

  /** Below this gain a sensor is called dead. */
  private static final double DEAD = 0.1;

  /**
   * The best explanation, if any symptom passes the limit. A gain inside the tolerance explains
   * what it can, and is no fault.
   *
   * @param window this window's test, for what is not added up
   */
  public static Optional<Explanation> of(
      Symptoms evidence, Observation.Member window, double limit, double tolerance) {
    Set<Symptom> shown = EnumSet.noneOf(Symptom.class);
    Set<Symptom> candidates = EnumSet.noneOf(Symptom.class);
    for (Symptom symptom : evidence.readings().keySet()) {
      if (evidence.significance(symptom) > limit) {
        shown.add(symptom);
      }
      Reading reading = evidence.of(symptom).orElseThrow();
      // A lag that is negligible by itself still explains the residual that it causes.
      double significance =
          symptom == Symptom.LAG
              ? Math.abs(reading.value()) / reading.error()
              : evidence.significance(symptom);
      if (significance
          > (symptom == Symptom.CREST || symptom == Symptom.FADE ? 1 : CANDIDATE) * limit) {
        candidates.add(symptom);
      }
    }
    // A flip or a lag costs correlation too, and says more.
    if (candidates.contains(Symptom.FLIP) || shown.contains(Symptom.LAG)) {
      candidates.remove(Symptom.ASTRAY);
    }
    Optional<Symptom> best = shown.isEmpty() ? Optional.empty() : best(evidence, candidates);
    if (best.equals(Optional.of(Symptom.GAIN))
        && tolerated(evidence.of(Symptom.GAIN).orElseThrow(), tolerance)) {
      shown.removeAll(EnumSet.of(Symptom.GAIN, Symptom.NOISE, Symptom.DRIFT, Symptom.BAND));
      best = best(evidence, shown);
    }
    return best.map(symptom -> describe(symptom, evidence, window));
  }

  private static boolean tolerated(Reading gain, double tolerance) {
    return Math.abs(Math.expm1(gain.value()))
            - Measure.STANDARD_ERRORS * gain.error() * Math.min(1, Math.exp(gain.value()))
        <= tolerance;
  }

  private static Optional<Symptom> best(Symptoms evidence, Set<Symptom> among) {
    return among.stream()
        .max(
            Comparator.comparingDouble(
                symptom ->
                    evidence.of(symptom).orElseThrow().power()
                        * switch (symptom) {
                          case GAIN, LAG, FLIP, CREST -> SIMPLER;
                          // One band is a part of what the others describe.
                          case BAND -> 1 / SIMPLER;
                          // An added signal does not explain why the predicted one is gone.
                          case ASTRAY -> Math.sqrt(SIMPLER);
                          default -> 1;
                        }));
  }

  private static Explanation describe(
      Symptom symptom, Symptoms evidence, Observation.Member window) {
    Reading reading = evidence.of(symptom).orElseThrow();
    double sigmas = Math.sqrt(reading.power() / evidence.variance());
    double gain =
        Math.exp(evidence.of(Symptom.GAIN).map(Reading::value).orElse(-reading.value() / 2));
    return switch (symptom) {
      case GAIN, FADE -> gain(symptom, gain, evidence.witnessed());
      case FLIP ->
          new Explanation(
              symptom,
              FaultKind.FLIP,
              -gain,
              text(
                  "Its sign is reversed: it reads %.2f times what the trusted sensors predict.",
                  -gain),
              Band.ALL,
              true);
      case LAG ->
          new Explanation(
              symptom,
              FaultKind.LAG,
              reading.value(),
              text(
                  "It runs %.1f samples %s the trusted sensors.",
                  Math.abs(reading.value()), reading.value() > 0 ? "behind" : "ahead of"),
              Band.ALL,
              sigmas > BEYOND_DAMAGE);
      case CREST -> {
        double shortfall = reading.value() * reading.unit() / Math.sqrt(evidence.variance());
        yield new Explanation(
            symptom,
            FaultKind.NONLINEAR,
            shortfall,
            text("It falls short of the largest swings, by up to %.2f sigma.", shortfall),
            Band.ALL,
            false);
      }
      case SPIKE -> spikes(symptom, evidence);
      case NOISE ->
          window.impulsive()
              ? spikes(symptom, evidence)
              : new Explanation(
                  symptom,
                  FaultKind.NOISE,
                  sigmas,
                  text("It carries noise of %.2f sigma that no trusted sensor shares.", sigmas),
                  Band.ALL,
                  true);
      case DRIFT -> drift(symptom, sigmas);
      case ASTRAY ->
          new Explanation(
              symptom,
              FaultKind.OTHER,
              sigmas,
              text(
                  "It no longer follows the trusted sensors: its correlation with their prediction is %.2f, where %.2f is due. Check its mounting, its cable and its clock.",
                  reading.unit() - reading.value(), reading.unit()),
              Band.ALL,
              false);
      case BIAS, SLOPE, STILL ->
          throw new IllegalArgumentException("No symptom of vibration: " + symptom);
      case BAND ->
          window.band().highest() <= Band.SLOW.highest()
              ? drift(symptom, sigmas)
              : new Explanation(
                  symptom,
                  FaultKind.OTHER,
                  sigmas,
                  text("It differs from what the trusted sensors predict by %.2f sigma.", sigmas),
                  window.band(),
                  false);
    };
  }

  private static Explanation gain(Symptom symptom, double gain, boolean witnessed) {
    String reason =
        gain > DEAD && symptom == Symptom.GAIN
            ? text("It reads %.2f times what the trusted sensors predict.", gain)
            : text(
                "It is nearly dead: it reads %.2g%% of %s.",
                100 * gain,
                witnessed ? "what the trusted sensors predict" : "its own least level in training");
    return new Explanation(
        symptom, FaultKind.GAIN, gain, reason, Band.ALL, Math.abs(Math.log(gain)) > BEYOND_DAMAGE);
  }

  private static Explanation spikes(Symptom symptom, Symptoms evidence) {
    double largest =
        Math.sqrt(evidence.of(Symptom.SPIKE).map(Reading::unit).orElse(0.0) / evidence.variance());
    return new Explanation(
        symptom,
        FaultKind.SPIKE,
        largest,
        text("It has spikes of up to %.1f sigma that no trusted sensor shares.", largest),
        Band.ALL,
        true);
  }

  private static Explanation drift(Symptom symptom, double sigmas) {
    double peak = Symptoms.DRIFT_CREST_FACTOR * sigmas;
    return new Explanation(
        symptom,
        FaultKind.DRIFT,
        peak,
        text("It wanders slowly from what the trusted sensors predict, by up to %.2f sigma.", peak),
        Band.SLOW,
        false);
  }
}
