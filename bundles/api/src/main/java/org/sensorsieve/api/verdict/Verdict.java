package org.sensorsieve.api.verdict;

import java.util.Optional;

/**
 * The judgement of one sensor.
 *
 * @param probability of being faulty, 0 to 1; means nothing while the status is unknown
 * @param fault present when the status is suspect or faulty
 * @param reason one sentence for the operator: the evidence, or why there is none
 */
public record Verdict(
    String sensor, Status status, double probability, Optional<Fault> fault, String reason) {
  /** A verdict without evidence. */
  public static Verdict unknown(String sensor, String reason) {
    return new Verdict(sensor, Status.UNKNOWN, 0, Optional.empty(), reason);
  }
}
