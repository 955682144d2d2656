package org.sensorsieve.diagnosis.name;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Sensitivity;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.diagnosis.decide.Decision;
import org.sensorsieve.diagnosis.decide.Finding;
import org.sensorsieve.diagnosis.weigh.Course;
import org.sensorsieve.diagnosis.weigh.Trace;

/**
 * What a decision establishes of one channel: its calibration, and the faults that it rules out.
 */
public final class Assurances {
  /**
   * In sigma. An ok that rules out no smaller bias says little more than the range of the readings.
   */
  private static final double WORTHLESS = 3;

  private final Decision decision;
  private final int channel;
  private final double limit;
  private final Map<Symptom, Trace> traces = new EnumMap<>(Symptom.class);
  private final Map<Symptom, Optional<Trace.Since>> runs = new EnumMap<>(Symptom.class);

  public Assurances(Decision decision, int channel, double limit) {
    this.decision = decision;
    this.channel = channel;
    this.limit = limit;
  }

  /** Of a vibration sensor, where a sample lasts so many seconds and the sign may be reversed. */
  public Optional<Assurance> ofVibration(double secondsASample, boolean reversed) {
    return run(Symptom.GAIN)
        .map(
            since -> {
              SymptomEstimate gain = calibration(Symptom.GAIN).orElseThrow();
              if (!Sensitivity.tellsGain(gain)) {
                return Assurance.SCREENED;
              }
              double factor = Math.exp(gain.value());
              return new Assurance(
                  true,
                  Optional.of(
                      new Measure(reversed ? -factor : factor, factor * Math.expm1(margin(gain)))),
                  calibration(Symptom.LAG).map(lag -> measure(lag, 0, secondsASample)),
                  Sensitivity.of(this::steady, gain.unit(), limit),
                  trace(Symptom.GAIN).seconds(since.span()));
            });
  }

  /**
   * Of a slow sensor, with its standard deviation in training, its unit, and the error that matters
   * in that unit or 0.
   */
  public Optional<Assurance> ofLevels(double sigma, String unit, double tolerance) {
    Optional<SymptomEstimate> bias = trace(Symptom.BIAS).present();
    boolean scaled =
        decision.findings().stream()
            .anyMatch(
                f ->
                    f.shown().containsKey(Symptom.SCALE)
                        && f.suspect().members().contains(channel));
    boolean flagged =
        decision.findings().stream().anyMatch(f -> f.suspect().members().contains(channel));
    return run(Symptom.BIAS)
        .map(
            since ->
                bias.filter(
                            now ->
                                flagged
                                    ? now.error() > 1
                                    : (limit + Measure.STANDARD_ERRORS) * now.error()
                                        > Math.max(WORTHLESS, tolerance / sigma))
                        .isPresent()
                    ? Assurance.SCREENED
                    : new Assurance(
                        true,
                        calibration(scaled ? Symptom.SCALE : Symptom.SLOPE)
                            .map(slope -> measure(slope, 1, 1))
                            .filter(gain -> gain.margin() < 1),
                        Optional.empty(),
                        Sensitivity.of(
                            symptom -> symptom == Symptom.BIAS ? bias : steady(symptom), 1, limit),
                        trace(Symptom.BIAS).seconds(since.span()),
                        bias.map(
                            now ->
                                new Assurance.Bias(
                                    measure(now, 0, sigma), unit, sigma, tolerance))));
  }

  /** A fault has the size that its finding tells; anything else, that of its steady run. */
  private Optional<SymptomEstimate> calibration(Symptom symptom) {
    for (Finding finding : decision.findings()) {
      Trace.Since since = finding.shown().get(symptom);
      if (since != null
          && symptom != Symptom.SLOPE
          && finding.suspect().members().contains(channel)) {
        Course course = trace(symptom).course(Math.signum(since.estimate().value()));
        return (course.ramp() ? trace(symptom).present() : steady(symptom))
            .map(r -> r.withValue(course.present()));
      }
    }
    return steady(symptom);
  }

  private Optional<SymptomEstimate> steady(Symptom symptom) {
    return run(symptom).map(Trace.Since::estimate);
  }

  private Optional<Trace.Since> run(Symptom symptom) {
    return runs.computeIfAbsent(symptom, own -> trace(own).steady());
  }

  private Trace trace(Symptom symptom) {
    return traces.computeIfAbsent(symptom, own -> decision.trace(channel, own));
  }

  private static Measure measure(SymptomEstimate estimate, double healthy, double unit) {
    return new Measure(healthy + unit * estimate.value(), unit * margin(estimate));
  }

  private static double margin(SymptomEstimate estimate) {
    return Measure.STANDARD_ERRORS * estimate.error();
  }
}
