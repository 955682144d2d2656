package org.sensorsieve.monitor.board;

import java.util.List;
import java.util.Map;
import org.sensorsieve.api.verdict.MonitorState;

/**
 * All that a monitor's status depends on, besides its diagnoses.
 *
 * @param state monitoring whenever windows could be judged
 * @param reason for that state; for monitoring, what to say while there is no fresh verdict
 * @param remark added to the reason while there is one
 * @param sensors empty while they are not known
 * @param unjudged the sensors that cannot be judged now, with the reason
 */
public record Situation(
    MonitorState state,
    String reason,
    String remark,
    List<String> sensors,
    Map<String, String> unjudged) {
  /** A situation in which nothing is known of the sensors. */
  public static Situation of(MonitorState state, String reason) {
    return new Situation(state, reason, "", List.of(), Map.of());
  }
}
