package org.sensorsieve.diagnosis.name;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.diagnosis.decide.Decision;

/** Builds the verdicts of one round. */
public final class Verdicts {
  public static final String AGREES = "Agrees with the other sensors.";
  public static final String MISFIT = "The model no longer fits the structure.";
  public static final String SCREENED =
      "Only screened: no other sensor sees enough of its motion to compare it with.";

  private Verdicts() {}

  public static Verdict faulty(String sensor, double probability, Fault fault, String evidence) {
    return new Verdict(sensor, Status.FAULTY, probability, Optional.of(fault), evidence);
  }

  public static Verdict ok(String sensor, double probability, String reason) {
    return new Verdict(sensor, Status.OK, probability, Optional.empty(), reason);
  }

  /** A verdict of ok, with a reason that says what it is worth. */
  public static Verdict worth(Verdict ok, Assurance assurance, double tolerance) {
    String reason =
        assurance
            .gain()
            .filter(gain -> Math.abs(gain.value() - 1) > 2 * gain.margin())
            .map(
                gain ->
                    text(
                        "It reads %.2f times what the other sensors predict, which may %s.",
                        gain.value(),
                        outside(gain, tolerance, Measure.STANDARD_ERRORS)
                            ? "still come from an unusual load"
                            : "be inside the tolerance"))
            .orElse(assurance.witnessed() ? AGREES : SCREENED);
    return ok(
        ok.sensor(),
        ok.probability(),
        reason
            + assurance
                .shortOfTolerance()
                .map(
                    bias ->
                        " The error that matters, "
                            + amount(bias.tolerance(), bias.unit())
                            + ", cannot be ruled out.")
                .orElse(""));
  }

  /**
   * A vibration sensor is not ok while its gain is so far outside the tolerance that a raised flag
   * would stay.
   *
   * @param now the end of that evidence
   */
  public static Verdict doubting(
      Verdict shown, Assurance assurance, PipelineOptions options, Instant now) {
    return assurance
        .gain()
        .filter(gain -> shown.status() == Status.OK && assurance.bias().isEmpty())
        .filter(gain -> outside(gain, options.gainTolerance(), Decision.STAYS * options.limit()))
        .map(
            gain ->
                new Verdict(
                    shown.sensor(),
                    Status.SUSPECT,
                    shown.probability(),
                    Optional.of(
                        new Fault(
                            FaultKind.GAIN,
                            gain.value(),
                            now.minusMillis(Math.round(1000 * assurance.seconds())))),
                    text(
                        "It reads %.2f times what the other sensors predict, on too little evidence for a flag.",
                        gain.value())))
        .orElse(shown);
  }

  /** The error is that of the log, and the margin its upper side. */
  private static boolean outside(Measure gain, double tolerance, double errors) {
    double size = Math.abs(gain.value());
    double reach = Math.pow(1 + gain.margin() / size, errors / Measure.STANDARD_ERRORS);
    return size * reach < 1 - tolerance || size / reach > 1 + tolerance;
  }

  /** Names two accounts by whom they blame. */
  public static String undecided(List<String> blamed, List<String> instead) {
    if (instead.isEmpty()) {
      return "The evidence against "
          + listed(blamed)
          + " is not clear, and the others cannot tell more.";
    }
    return blamed.size() == 1 && instead.size() == 1
        ? blamed.get(0)
            + " and "
            + instead.get(0)
            + " disagree, and the others cannot tell which is wrong."
        : "The fault lies with "
            + listed(blamed)
            + ", or else with "
            + listed(instead)
            + ". The others cannot tell which.";
  }

  /** Such as "a, b and c". */
  public static String listed(List<String> names) {
    int last = names.size() - 1;
    return (last > 0 ? String.join(", ", names.subList(0, last)) + " and " : "") + names.get(last);
  }

  /** A size in a sensor's own unit, which may be empty text. */
  public static String amount(double size, String unit) {
    return (Cells.number(size, 3) + " " + unit).strip();
  }

  /** From a score to a probability: one half at the limit, 0.996 at twice the limit. */
  public static double probability(double score) {
    return 1 - 1 / (1 + Math.pow(Math.max(0, score), 8));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for one line.
  public static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
