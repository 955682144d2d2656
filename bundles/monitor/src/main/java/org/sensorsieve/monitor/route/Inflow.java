package org.sensorsieve.monitor.route;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.monitor.align.Inlet;

/**
 * What one poll of a source found.
 *
 * @param tags all that the source declares
 * @param streams the fast tags, by rate
 * @param logged the other tags, whose values go to the logs
 * @param heard whether a good value of a logged tag has arrived since the last poll
 * @param heardWhileDown whether one of any tag has since the source said that its link is down
 * @param down the source's word on a broken link
 */
public record Inflow(
    List<String> tags,
    List<Flow> streams,
    List<String> logged,
    boolean heard,
    boolean heardWhileDown,
    Optional<String> down) {
  /** Of a source that is not open. */
  public static final Inflow NOTHING =
      new Inflow(List.of(), List.of(), List.of(), false, false, Optional.empty());

  /**
   * The tags of one grid.
   *
   * @param group the place of their group in the active model, or -1
   * @param silence how long none of them has given a good value
   * @param begun whether any ever has
   */
  public record Flow(int group, Inlet.Poll poll, Duration silence, boolean begun) {}

  /** The poll of the stream that a group of the active model is judged on. */
  public Inlet.Poll of(int group) {
    return streams.stream()
        .filter(flow -> group >= 0 && flow.group() == group)
        .map(Flow::poll)
        .findAny()
        .orElse(Inlet.Poll.NOTHING);
  }
}
