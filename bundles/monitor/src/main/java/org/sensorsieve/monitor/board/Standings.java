package org.sensorsieve.monitor.board;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.core.engine.Estimate;

/** How the judging of each group of tags stands. Not safe for several threads. */
final class Standings {
  /** That of one group. */
  static final class Standing {
    Map<String, Estimate> estimates = Map.of();
    Optional<String> misfit = Optional.empty();
    Instant lastDiagnosis = Instant.MIN;
    boolean settled;
    boolean fresh;
    long freshUntil;

    /** Whether its verdicts outlast a lost link, as the next may be hours away. */
    boolean slow;

    /** Why the last window gave no evidence on any sensor, and how many in a row have not. */
    Optional<String> blindness = Optional.empty();

    int blindRounds;

    boolean judged() {
      return fresh && blindness.isEmpty();
    }

    /** Data that is of no use is as good as none. */
    boolean blind() {
      return blindRounds >= SensorLedger.PATIENCE_ROUNDS;
    }

    void see() {
      blindness = Optional.empty();
      blindRounds = 0;
    }
  }

  private final Map<String, Standing> groups = new TreeMap<>();

  Standing of(String group) {
    return groups.computeIfAbsent(group, unused -> new Standing());
  }

  /** Lets verdicts run out, and tells whether any have. */
  boolean follow(Situation situation, long now) {
    if (!situation.groups().isEmpty() && groups.size() > 1) {
      groups.keySet().retainAll(Set.copyOf(situation.groups().values()));
    }
    boolean monitoring = situation.state() == MonitorState.MONITORING;
    boolean changed = false;
    for (Standing group : groups.values()) {
      boolean wasFresh = group.fresh;
      group.fresh &= (monitoring || group.slow) && group.freshUntil - now > 0;
      changed |= group.fresh != wasFresh;
      if (!monitoring && situation.state() != MonitorState.LINK_LOST) {
        group.fresh &= group.blindness.isEmpty();
        group.see();
      }
    }
    return changed;
  }

  boolean anyJudged() {
    return groups.values().stream().anyMatch(Standing::judged);
  }

  /** When the last of the fresh verdicts runs out, by the clock that shows the given time now. */
  long freshUntil(long now) {
    return now
        + groups.values().stream()
            .filter(Standing::judged)
            .mapToLong(group -> group.freshUntil - now)
            .max()
            .orElse(0);
  }

  /** Why a group's last window gave no evidence. */
  Optional<String> blindness() {
    return lastingBlindness()
        .or(() -> groups.values().stream().flatMap(group -> group.blindness.stream()).findFirst());
  }

  /** The same, of a group that has long had none. */
  Optional<String> lastingBlindness() {
    return groups.values().stream()
        .filter(Standing::blind)
        .flatMap(group -> group.blindness.stream())
        .findFirst();
  }

  /** The groups whose model no longer fits. */
  Set<String> misfits() {
    return groups.keySet().stream()
        .filter(group -> of(group).misfit.isPresent())
        .collect(Collectors.toSet());
  }

  Optional<Instant> lastDiagnosis() {
    return groups.values().stream()
        .map(group -> group.lastDiagnosis)
        .filter(Instant.MIN::isBefore)
        .max(Comparator.naturalOrder());
  }

  /** Why a group has no fresh verdicts, if it has none. */
  Optional<String> unjudged(@Nullable String group, String waiting) {
    Standing standing = group == null ? null : groups.get(group);
    return group == null || (standing != null && standing.judged())
        ? Optional.empty()
        : Optional.of(standing == null ? waiting : standing.blindness.orElse(waiting));
  }

  /** Those of the groups that are judged, and whose model is known to fit if any is in doubt. */
  Map<String, Estimate> estimates(boolean inDoubt) {
    Map<String, Estimate> all = new HashMap<>();
    groups.values().stream()
        .filter(group -> group.judged() && (!inDoubt || (group.settled && group.misfit.isEmpty())))
        .forEach(group -> all.putAll(group.estimates));
    return all;
  }
}
