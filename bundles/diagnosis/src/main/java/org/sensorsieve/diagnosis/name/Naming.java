package org.sensorsieve.diagnosis.name;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Sensitivity;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.diagnosis.decide.Finding;
import org.sensorsieve.diagnosis.weigh.Course;
import org.sensorsieve.diagnosis.weigh.Trace;

/** Gives a finding its kind, size, onset and reason, for one of its members. */
public final class Naming {
  /**
   * Each of these makes the later ones show too, and all of them the symptoms of {@link #power}.
   */
  private static final List<Symptom> SPECIFIC =
      List.of(
          Symptom.FADE,
          Symptom.FLIP,
          Symptom.CREST,
          Symptom.DECORRELATION,
          Symptom.SPIKE,
          Symptom.SCALE);

  /** A response that falls by less than a third of a low-pass's slope is not called dulled. */
  private static final double DULLED = -1.0 / 3;

  private final Finding finding;
  private final Member member;
  private final Sensor sensor;

  /**
   * What the words need.
   *
   * @param subject "It", or the names of all who share the fault
   * @param sigma its standard deviation in training, in its unit
   * @param rate samples a second
   */
  public record Sensor(String subject, double sigma, String unit, double rate) {}

  public Naming(Finding finding, Member member, Sensor sensor) {
    this.finding = finding;
    this.member = member;
    this.sensor = sensor;
  }

  public Explanation explain() {
    Symptom symptom = choose();

    Trace.Since since =
        finding.shown().containsKey(symptom)
            ? shown(symptom)
            : finding.trace(symptom).clearest().orElseThrow();
    SymptomEstimate estimate = since.estimate();
    // A slope's and a crest's sums are no sums of their spans' values.
    Course course =
        symptom == Symptom.SLOPE || !symptom.addsUp()
            ? new Course(
                finding.history().spans().get(since.span()).start(), false, estimate.value(), 0)
            : finding.trace(symptom).course(Math.signum(estimate.value()));
    Instant onset = course.onset();
    double value = symptom.relative() ? course.present() : estimate.value();
    boolean creeps = course.ramp();
    double variance =
        finding
            .history()
            .sums()
            .get(since.span())
            .evidence()
            .estimate(Symptom.GAIN, finding.suspect().channels())
            .map(SymptomEstimate::unit)
            .orElse(member.variance());
    Words words = sensor.subject().equals("It") ? Words.ONE : Words.SEVERAL;
    Named named = name(symptom, estimate.withValue(value), variance, creeps, words);
    return new Explanation(
        symptom,
        new Fault(named.kind(), named.size(), onset),
        creeps,
        sensor.subject() + " " + named.predicate(),
        named.kind() == FaultKind.DRIFT
            ? Band.SLOW
            : symptom == Symptom.BAND ? member.band() : Band.ALL);
  }

  private Symptom choose() {
    Map<Symptom, Trace.Since> shown = finding.shown();
    if (finding.suspect().shared()) {
      return finding.suspect().symptom();
    } else if (finding
        .trace(Symptom.STILL)
        .clearest()
        .filter(s -> s.estimate().value() > 0)
        .isPresent()) {
      return Symptom.STILL;
    }
    // A low-pass also lowers the gain, delays, and leaves a residual in the high bands.
    boolean dulled =
        finding
            .trace(Symptom.RESPONSE)
            .clearest()
            .map(Trace.Since::estimate)
            .filter(r -> dulls(r) && r.significance(Symptom.RESPONSE) > 3)
            .isPresent();
    return SPECIFIC.stream()
        .filter(
            symptom ->
                shown.containsKey(symptom)
                    && !(dulled && symptom != Symptom.FADE && symptom != Symptom.FLIP))
        .findFirst()
        .or(() -> Optional.of(Symptom.RESPONSE).filter(response -> dulled))
        .orElseGet(() -> Collections.max(shown.keySet(), Comparator.comparingDouble(this::power)));
  }

  /** A response that tilts down without any loss of gain is something added at low frequencies. */
  private boolean dulls(SymptomEstimate response) {
    return response.value() < DULLED && loses();
  }

  private boolean loses() {
    return finding.trace(Symptom.GAIN).present().filter(gain -> gain.value() < 0).isPresent();
  }

  /** The share of the signal's variance that a symptom accounts for. */
  private double power(Symptom symptom) {
    SymptomEstimate estimate = shown(symptom).estimate();
    double value = estimate.value();
    return switch (symptom) {
      case GAIN -> Math.pow(Math.expm1(value), 2);
      // At the middle of the spectrum, in log frequency, a sample is a quarter of a radian.
      case LAG -> Math.min(1, value * value / 16);
      case NOISE, DRIFT -> value / member.variance();
      case BIAS -> value * value;
      case SLOPE -> fitsALine() ? Double.POSITIVE_INFINITY : 0;
      default -> 0;
    };
  }

  /** Whether a slow sensor's residual follows its level better than it follows the time. */
  private boolean fitsALine() {
    Trace.Since slope = shown(Symptom.SLOPE);
    SymptomEstimate bias =
        finding
            .history()
            .sums()
            .get(slope.span())
            .evidence()
            .estimate(Symptom.BIAS, finding.suspect().channels())
            .orElseThrow();
    double line =
        slope.estimate().weight() * Math.pow(slope.estimate().value(), 2)
            + bias.weight() * bias.value() * bias.value();
    return !finding.shown().containsKey(Symptom.BIAS)
        || line
            > finding
                .trace(Symptom.BIAS)
                .course(Math.signum(shown(Symptom.BIAS).estimate().value()))
                .explained();
  }

  private Trace.Since shown(Symptom symptom) {
    return Objects.requireNonNull(finding.shown().get(symptom));
  }

  private String where(Band band) {
    return band.equals(Band.ALL)
        ? "in bursts"
        : "most of all between "
            + Cells.number(band.lowest() * sensor.rate(), 2)
            + " and "
            + Cells.number(band.highest() * sensor.rate(), 2)
            + " Hz";
  }

  private record Named(FaultKind kind, double size, String predicate) {}

  /** The forms of the verbs. */
  private record Words(String s, String has) {
    static final Words ONE = new Words("s", "has");
    static final Words SEVERAL = new Words("", "have");
  }

  private Named name(
      Symptom symptom, SymptomEstimate estimate, double variance, boolean creeps, Words words) {
    double value = estimate.value();
    double residual = Math.sqrt(member.residual() / member.variance());
    return switch (symptom) {
      case GAIN -> gain(Math.exp(value), creeps ? words.has() + " crept to" : "read" + words.s());
      case SCALE -> gain(1 + value, creeps ? words.has() + " crept to" : "read" + words.s());
      case FADE ->
          named(
              FaultKind.GAIN,
              Math.exp(-value / 2),
              "is nearly dead: it reads %.2g%% of its own least level in training.",
              100 * Math.exp(-value / 2));
      case FLIP -> {
        double gain =
            -Math.exp(
                finding.trace(Symptom.GAIN).present().map(SymptomEstimate::value).orElse(0.0));
        yield named(
            FaultKind.FLIP,
            gain,
            "%s a reversed sign, at %.2f times what the trusted sensors predict.",
            words.has(),
            gain);
      }
      case SLOPE -> slope(1 + value, estimate.error());
      case LAG ->
          named(
              FaultKind.LAG,
              value,
              "run%s %s ms (%.1f samples) %s the trusted sensors.",
              words.s(),
              Cells.number(1000 * Math.abs(value) / sensor.rate(), 2),
              Math.abs(value),
              value > 0 ? "behind" : "ahead of");
      case RESPONSE ->
          value < 0 && !loses()
              ? drift(residual)
              : named(
                  FaultKind.OTHER,
                  residual,
                  "has %s frequency response: it %s high frequencies against the trusted sensors. Check its mounting and its filter.",
                  value < 0 ? "a dulled" : "an altered",
                  value < 0 ? "loses" : "gains");
      case CREST -> {
        double shortfall = value * estimate.unit() / Math.sqrt(variance);
        yield named(
            FaultKind.NONLINEAR,
            shortfall,
            "falls short of its largest swings, by up to %.2f sigma.",
            shortfall);
      }
      case SPIKE -> spikes(estimate.unit() / variance);
      case NOISE -> noise(Math.sqrt(Math.max(0, value) / variance), variance);
      case DRIFT -> drift(Math.sqrt(Math.max(0, value) / variance));
      case BAND ->
          member.band().highest() <= Band.SLOW.highest()
              ? drift(Math.sqrt(estimate.unit() * Math.expm1(value) / variance))
              : named(
                  FaultKind.OTHER,
                  residual,
                  "differs from what the trusted sensors predict by %.2f sigma, %s.",
                  residual,
                  where(member.band()));
      case DECORRELATION ->
          named(
              FaultKind.OTHER,
              residual,
              "no longer follows the trusted sensors: its correlation with their prediction is %.2f, where %.2f is due. Check its mounting, its cable and its clock.",
              estimate.unit() * (1 - value),
              estimate.unit());
      case BIAS ->
          named(
              creeps ? FaultKind.DRIFT : FaultKind.OFFSET,
              Math.abs(value),
              "%s %s (%.2f sigma) %s what the trusted sensors predict.",
              creeps ? words.has() + " drifted to" : "read" + words.s(),
              Verdicts.amount(Math.abs(value) * sensor.sigma(), sensor.unit()),
              Math.abs(value),
              value > 0 ? "above" : "below");
      case STILL -> named(FaultKind.STUCK, 1, "repeats one value while its witnesses move.");
    };
  }

  private static Named slope(double factor, double error) {
    String moves = "moves %.2f times as far as the trusted sensors predict.";
    return factor < -error
        ? named(FaultKind.FLIP, factor, "has a reversed sign: it " + moves, factor)
        : named(FaultKind.GAIN, factor, moves, factor);
  }

  private static Named gain(double factor, String verb) {
    return named(
        FaultKind.GAIN, factor, "%s %.2f times what the trusted sensors predict.", verb, factor);
  }

  private Named noise(double sigmas, double variance) {
    Optional<SymptomEstimate> peak =
        finding.trace(Symptom.SPIKE).clearest().map(Trace.Since::estimate);
    // Slow tags have no peaks, and their sizes are told in their units.
    String size =
        peak.isPresent()
            ? Verdicts.text("%.2f sigma", sigmas)
            : Verdicts.amount(sigmas * sensor.sigma(), sensor.unit());
    if (!member.impulsive()) {
      return named(
          FaultKind.NOISE, sigmas, "carries noise of %s that no trusted sensor shares.", size);
    }
    return peak.map(largest -> spikes(largest.unit() / variance))
        .orElse(
            named(
                FaultKind.SPIKE,
                sigmas,
                "has single wrong rows, worth a noise of %s that no trusted sensor shares.",
                size));
  }

  private static Named spikes(double square) {
    return named(
        FaultKind.SPIKE,
        Math.sqrt(square),
        "has spikes of up to %.1f sigma that no trusted sensor shares.",
        Math.sqrt(square));
  }

  private static Named drift(double sigmas) {
    double peak = Sensitivity.DRIFT_CREST_FACTOR * sigmas;
    return named(
        FaultKind.DRIFT,
        peak,
        "wanders slowly from what the trusted sensors predict, by up to %.2f sigma.",
        peak);
  }

  private static Named named(FaultKind kind, double size, String format, Object... values) {
    return new Named(kind, size, Verdicts.text(format, values));
  }
}
