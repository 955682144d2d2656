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
 * @param outages the sensors that cannot be judged now
 * @param groups for each sensor that is judged, the key of its group
 * @param passing whether it may be no more than a container that starts or stops its bundles one by
 *     one; it is then shown, but not journalled yet
 */
public record Situation(
    MonitorState state,
    String reason,
    String remark,
    List<String> sensors,
    Map<String, Outage> outages,
    Map<String, String> groups,
    boolean passing) {
  /** A situation in which nothing is known of the sensors. */
  public static Situation of(MonitorState state, String reason) {
    return new Situation(state, reason, "", List.of(), Map.of(), Map.of(), false);
  }

  public Situation passing(boolean brief) {
    return new Situation(state, reason, remark, sensors, outages, groups, brief);
  }

  public Situation with(
      String note, List<String> named, Map<String, Outage> out, Map<String, String> keys) {
    return new Situation(state, reason, note, named, out, keys, passing);
  }
}
