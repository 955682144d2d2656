package org.sensorsieve.diagnosis;

import java.util.Locale;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;

/** Builds the verdicts of one round. */
final class Verdicts {
  private Verdicts() {}

  static Verdict faulty(String sensor, double probability, Fault fault, String evidence) {
    return new Verdict(sensor, Status.FAULTY, probability, Optional.of(fault), evidence);
  }

  static Verdict ok(String sensor, double probability) {
    return new Verdict(
        sensor, Status.OK, probability, Optional.empty(), "Agrees with the other sensors.");
  }

  /** From a score to a probability: one half at the limit, 0.996 at twice the limit. */
  static double probability(double score) {
    return 1 - 1 / (1 + Math.pow(Math.max(0, score), 8));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for one line.
  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
