package org.sensorsieve.diagnosis.name;

import static org.sensorsieve.diagnosis.name.Verdicts.text;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;
import org.sensorsieve.diagnosis.weigh.Finding;
import org.sensorsieve.diagnosis.weigh.History;
import org.sensorsieve.diagnosis.weigh.Span;

/**
 * Names the fault of a slow sensor, from how its residual ran over time and against its prediction.
 */
public final class LevelExplanation {
  /**
   * A bias drifts if it has lasted so many windows and now exceeds its mean by this factor, as a
   * ramp does by a half.
   */
  private static final int LONG = 6;

  private static final double GROWN = 1.2;

  /** Below this gain the sign is reversed. */
  private static final double REVERSED = -0.3;

  private LevelExplanation() {}

  /**
   * The best explanation, if any symptom passes the limit.
   *
   * @param sigma the sensor's standard deviation in training, in its unit
   */
  public static Optional<Explanation> of(
      Finding finding,
      History history,
      Observation.Member window,
      double tolerance,
      double sigma,
      String unit) {
    Symptoms evidence = finding.symptoms();
    Predicate<Symptom> shown = symptom -> evidence.significance(symptom) > finding.limit();
    if (finding.score() <= 1) {
      return Optional.empty();
    } else if (window.symptoms().of(Symptom.STILL).filter(still -> still.value() > 0).isPresent()) {
      return named(
          Symptom.STILL,
          FaultKind.STUCK,
          1,
          "It repeats one value while its witnesses move.",
          true);
    }
    double rough =
        evidence
            .of(Symptom.NOISE)
            .filter(unused -> shown.test(Symptom.NOISE))
            .map(r -> Math.sqrt(r.power()))
            .orElse(0.0);
    List<Span> sums = history.sums();
    Optional<Span> step =
        likeliest(sums, LevelExplanation::step).filter(unused -> shown.test(Symptom.BIAS));
    Optional<Span> line =
        likeliest(
                sums.stream()
                    .filter(sum -> sum.symptoms().significance(Symptom.SLOPE) > finding.limit())
                    .toList(),
                sum -> step(sum) + explained(sum, Symptom.SLOPE))
            .filter(
                sum ->
                    shown.test(Symptom.SLOPE)
                        && sum.symptoms().of(Symptom.SLOPE).orElseThrow().power() > rough * rough);
    if (line.isPresent()
        && step.map(LevelExplanation::step).orElse(0.0)
            < step(line.get()) + explained(line.get(), Symptom.SLOPE)) {
      Reading slope = line.get().symptoms().of(Symptom.SLOPE).orElseThrow();
      double gain = 1 + slope.value();
      if (gain < REVERSED) {
        return named(
            Symptom.SLOPE,
            FaultKind.FLIP,
            gain,
            text(
                "Its sign is reversed: it moves %.2f times as far as the trusted sensors predict.",
                gain),
            true);
      } else if (Math.abs(slope.value()) - Measure.STANDARD_ERRORS * slope.error() > tolerance) {
        return named(
            Symptom.SLOPE,
            FaultKind.GAIN,
            gain,
            text("It moves %.2f times as far as the trusted sensors predict.", gain),
            false);
      }
    }

    double bias =
        evidence
            .of(Symptom.BIAS)
            .filter(unused -> shown.test(Symptom.BIAS))
            .map(Reading::value)
            .orElse(0.0);
    if (rough > Math.abs(bias)) {
      return named(
          Symptom.NOISE,
          window.impulsive() ? FaultKind.SPIKE : FaultKind.NOISE,
          rough,
          (window.impulsive()
                  ? "It has single wrong rows, worth a noise of "
                  : "It carries noise of ")
              + Verdicts.amount(rough * sigma, unit)
              + " that no trusted sensor shares.",
          true);
    }
    return step.flatMap(
        since -> bias(since, sums.get(Math.min(1, sums.size() - 1)), bias, sigma, unit));
  }

  private static Optional<Explanation> bias(
      Span since, Span latest, double bias, double sigma, String unit) {
    double now = latest.symptoms().of(Symptom.BIAS).map(Reading::value).orElse(bias);
    boolean drifts =
        since.windows() >= LONG
            && now / since.symptoms().of(Symptom.BIAS).orElseThrow().value() > GROWN;
    double size = Math.abs(drifts ? now : bias);
    return named(
        Symptom.BIAS,
        drifts ? FaultKind.DRIFT : FaultKind.OFFSET,
        size,
        text(
            "It %s %s (%.2f sigma) %s what the trusted sensors predict.",
            drifts ? "has drifted to" : "reads",
            Verdicts.amount(size * sigma, unit),
            size,
            bias > 0 ? "above" : "below"),
        false);
  }

  private static Optional<Span> likeliest(List<Span> sums, ToDoubleFunction<Span> explained) {
    return sums.stream()
        .filter(sum -> sum.symptoms().of(Symptom.BIAS).isPresent())
        .max(Comparator.comparingDouble(explained));
  }

  private static double step(Span sum) {
    return explained(sum, Symptom.BIAS);
  }

  /** The sum of squares that a symptom accounts for. */
  private static double explained(Span sum, Symptom symptom) {
    return sum.symptoms().of(symptom).map(r -> r.weight() * r.value() * r.value()).orElse(0.0);
  }

  private static Optional<Explanation> named(
      Symptom symptom, FaultKind kind, double size, String reason, boolean sensorOnly) {
    return Optional.of(new Explanation(symptom, kind, size, reason, Band.ALL, sensorOnly));
  }
}
