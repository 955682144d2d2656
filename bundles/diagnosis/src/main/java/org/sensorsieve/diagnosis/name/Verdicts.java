package org.sensorsieve.diagnosis.name;

import java.util.Locale;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.diagnosis.weigh.Finding;

/** Builds the verdicts of one round. */
public final class Verdicts {
  public static final String AGREES = "Agrees with the other sensors.";
  public static final String MISFIT = "The model no longer fits the structure.";
  private static final String SCREENED =
      "Only screened: no other sensor sees enough of its motion to compare it with.";

  private Verdicts() {}

  public static Verdict faulty(String sensor, double probability, Fault fault, String evidence) {
    return new Verdict(sensor, Status.FAULTY, probability, Optional.of(fault), evidence);
  }

  public static Verdict ok(String sensor, double probability, String reason) {
    return new Verdict(sensor, Status.OK, probability, Optional.empty(), reason);
  }

  /** No fault was found. The reason says what that is worth. */
  public static Verdict ok(String sensor, Finding finding) {
    Optional<Reading> gain = finding.symptoms().of(Symptom.GAIN);
    if (gain.isEmpty()) {
      return ok(
          sensor,
          finding.score() > 1 ? 0 : probability(finding.score()),
          finding.symptoms().witnessed() ? AGREES : SCREENED);
    }
    return finding.score() > 1
        ? ok(
            sensor,
            0,
            text(
                "It reads %.2f times what the other sensors predict, which may be inside the tolerance.",
                Math.exp(gain.get().value())))
        : ok(sensor, probability(finding.score()), AGREES);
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
