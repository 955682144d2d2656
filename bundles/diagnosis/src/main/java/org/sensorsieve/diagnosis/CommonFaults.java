package org.sensorsieve.diagnosis;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Diagnosis.CommonFault;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.diagnosis.state.ZoneState;

/** Gathers the raised flags that have one cause, over all zones. */
final class CommonFaults {
  /** So many flags that begin together are one event, even if their faults differ. */
  private static final int FEWEST_IN_EVENT = 3;

  private CommonFaults() {}

  /**
   * Flags whose faults began within half a window of the first of them. The members of a shared
   * fault count from its earliest onset, and two of them are enough.
   */
  static List<CommonFault> of(Model model, List<Verdict> held, List<ZoneState> zones) {
    Map<Integer, Instant> onsets = new TreeMap<>();
    for (int s = 0; s < held.size(); s++) {
      if (held.get(s).status() == Status.FAULTY
          && !model.traits().statistics().containsKey(s)
          && held.get(s).fault().isPresent()) {
        onsets.put(s, held.get(s).fault().orElseThrow().onset());
      }
    }
    Set<Integer> sharing = new HashSet<>();
    for (int z = 0; z < zones.size(); z++) {
      for (Suspect set : zones.get(z).shared()) {
        List<Integer> flags =
            set.members().stream()
                .map(model.zones().get(z).sensors()::get)
                .filter(onsets::containsKey)
                .toList();
        if (flags.size() > 1) {
          Instant first = Collections.min(flags.stream().map(onsets::get).toList());
          flags.forEach(s -> onsets.put(s, first));
          sharing.addAll(flags);
        }
      }
    }
    Duration together = Duration.ofNanos(Math.round(1e9 * model.window() / 2 / model.rate()));
    TreeMap<Instant, List<Integer>> groups = new TreeMap<>();
    onsets.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .forEach(
            flag -> {
              boolean fresh =
                  groups.isEmpty() || flag.getValue().isAfter(groups.lastKey().plus(together));
              groups
                  .computeIfAbsent(
                      fresh ? flag.getValue() : groups.lastKey(), unused -> new ArrayList<>())
                  .add(flag.getKey());
            });
    return groups.entrySet().stream()
        .filter(
            e ->
                e.getValue().size() >= FEWEST_IN_EVENT
                    || !Collections.disjoint(e.getValue(), sharing))
        .map(
            e ->
                new CommonFault(
                    e.getKey(), e.getValue().stream().map(model.sensors()::get).toList()))
        .toList();
  }
}
