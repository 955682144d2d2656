package org.sensorsieve.diagnosis.structure;

import java.util.List;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.diagnosis.decide.Finding;
import org.sensorsieve.diagnosis.weigh.Trace;

/**
 * Whether new findings on slow tags are likelier one change of the process than sensors' faults.
 */
public final class ProcessChange {
  /** So many sensors do not go wrong in the same hours by chance. */
  private static final int MANY = 3;

  private ProcessChange() {}

  /**
   * The channels that have changed together; empty if none have. A process moves tags that belong
   * together by about the same amount, and so does a logger that the user has named.
   *
   * @param window the evidence of the newest window
   */
  public static List<Integer> of(List<Finding> findings, ZoneEvidence window, Criteria criteria) {
    return findings.stream()
        .filter(
            one ->
                findings.size() >= MANY
                    || (one.suspect().shared()
                        && !followsLevel(one)
                        && criteria.loggers().stream()
                            .noneMatch(logger -> logger.containsAll(one.suspect().members())))
                    || findings.stream().anyMatch(other -> agree(one, other, window)))
        .flatMap(finding -> finding.suspect().members().stream())
        .sorted()
        .toList();
  }

  /** Whether a set's error grows with its levels, as an amplifier's does and a shift's does not. */
  private static boolean followsLevel(Finding set) {
    Trace.Since scale = set.shown().get(Symptom.SCALE);
    return scale != null
        && set.history()
            .sums()
            .get(scale.span())
            .evidence()
            .estimate(Symptom.SLOPE, set.suspect().channels())
            .filter(
                slope ->
                    Math.pow(slope.value(), 2)
                            - Math.pow(slope.value() - scale.estimate().value(), 2)
                        > Criteria.MARGIN * Math.pow(slope.error(), 2))
            .isPresent();
  }

  /** Whether two biases together cost less than half of what they cost apart. */
  private static boolean agree(Finding one, Finding other, ZoneEvidence window) {
    Trace.Since first = one.shown().get(Symptom.BIAS);
    Trace.Since second = other.shown().get(Symptom.BIAS);
    Scores scores = window.scores().get(Symptom.BIAS);
    if (one.equals(other) || first == null || second == null || scores == null) {
      return false;
    }
    double[][] information = scores.likelihood().information;
    int i = one.suspect().members().get(0);
    int j = other.suspect().members().get(0);
    double a = first.estimate().value();
    double b = second.estimate().value();
    return -4 * a * b * information[i][j] > a * a * information[i][i] + b * b * information[j][j];
  }
}
