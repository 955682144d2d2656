package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.monitor.host.Time;

/** The groups that were to be learnt unasked, and could not be. Not safe for several threads. */
final class Refusals {
  /** Vibration is collected anew, which is wait enough. */
  private static final Duration SHORTEST_WAIT = Duration.ofSeconds(5);

  /** A slow group is tried again when this share of its rows is new. */
  private static final double FRESH_SHARE = 0.125;

  private record Refusal(String why, long retryAt) {}

  private final Time time;
  private final Map<String, Refusal> byTag = new HashMap<>();

  Refusals(Time time) {
    this.time = time;
  }

  void add(PendingGroup group, String why) {
    long wait =
        group.slow().map(logs -> Math.round(FRESH_SHARE * group.needed() * logs.step())).orElse(0L);
    Refusal refusal = new Refusal(why, time.nanos() + Math.max(SHORTEST_WAIT.toNanos(), wait));
    group.tags().forEach(tag -> byTag.put(tag, refusal));
  }

  void remove(PendingGroup group) {
    group.tags().forEach(byTag::remove);
  }

  /** Why a group was last refused. */
  Optional<String> why(PendingGroup group) {
    return of(group).map(Refusal::why);
  }

  /** Whether a group has not been refused before; or without a model, not for this reason. */
  boolean isNews(List<PendingGroup> groups, String reason, boolean lacking) {
    return groups.stream()
        .anyMatch(group -> why(group).filter(last -> last.equals(reason) || !lacking).isEmpty());
  }

  /** Whether a group may be tried now. */
  boolean due(PendingGroup group) {
    return of(group).filter(last -> time.nanos() - last.retryAt() < 0).isEmpty();
  }

  /** By tag, how these groups stand. */
  Map<String, String> remarks(List<PendingGroup> groups) {
    Map<String, String> remarks = new HashMap<>();
    for (PendingGroup group : groups) {
      String remark =
          why(group)
              .map(why -> "Its group has no model: " + why)
              .orElse("Data is being collected for its group, which then joins the model.");
      group.tags().forEach(tag -> remarks.put(tag, remark));
    }
    return remarks;
  }

  private Optional<Refusal> of(PendingGroup group) {
    return Optional.ofNullable(byTag.get(group.tags().get(0)));
  }
}
