package org.sensorsieve.monitor.live;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.monitor.levels.Census;

/**
 * The groups of a new version of the model, and the note that goes with it.
 *
 * @param groups where one is as in the active version, the very same object
 * @param withheld the sensors whose data could not be trusted
 */
record ModelDraft(List<Model> groups, String note, List<String> withheld) {
  private static final String WITHHELD =
      "it could not be trusted during training. Once it is repaired, mark it as replaced";

  /**
   * Puts what was learnt in the place of the groups that it is about, or after them.
   *
   * @param kept whether a group of the active version stays if nothing takes its place
   */
  static ModelDraft of(
      List<Model> active, Predicate<Model> kept, List<TrainingJob.Outcome> learnt, String opening) {
    List<TrainingJob.Outcome> left = new ArrayList<>(learnt);
    Set<String> relearnt =
        learnt.stream()
            .flatMap(outcome -> outcome.job().pendingGroup().tags().stream())
            .collect(Collectors.toSet());
    List<Model> groups = new ArrayList<>();
    for (int g = 0; g < active.size(); g++) {
      int place = g;
      Optional<TrainingJob.Outcome> successor =
          left.stream()
              .filter(outcome -> outcome.job().pendingGroup().place() == place)
              .findFirst();
      if (successor.isPresent()) {
        left.removeIf(
            outcome -> outcome.job().pendingGroup().equals(successor.get().job().pendingGroup()));
        groups.add(successor.get().model().orElseThrow());
      } else if (kept.test(active.get(g))
          && Collections.disjoint(relearnt, active.get(g).sensors())) {
        groups.add(active.get(g));
      }
    }
    int unchanged = groups.size() + left.size() - learnt.size();
    left.forEach(outcome -> groups.add(outcome.model().orElseThrow()));
    String note =
        learnt.stream()
            .map(outcome -> outcome.job().describe(outcome.model().orElseThrow()))
            .collect(Collectors.joining("; and ", opening + " ", "."));
    return new ModelDraft(
        groups,
        note
            + (unchanged == 0
                ? ""
                : unchanged == 1
                    ? " The other group is as before."
                    : " The other groups are as before."),
        List.of());
  }

  /**
   * The same, naming those of the distrusted sensors that belong to the groups that were learnt.
   */
  ModelDraft without(Set<String> distrusted, List<PendingGroup> tried, SensorMatch roster) {
    Set<String> tags =
        tried.stream().flatMap(group -> group.tags().stream()).collect(Collectors.toSet());
    List<String> names =
        distrusted.stream()
            .filter(
                sensor ->
                    tags.contains(sensor)
                        || !Collections.disjoint(roster.tags(List.of(sensor)), tags))
            .toList();
    return names.isEmpty()
        ? this
        : new ModelDraft(
            groups,
            note + " Without " + String.join(", ", names) + ", which could not be trusted.",
            names);
  }

  /** One model, whose first group names the tags that are in none, with the reasons. */
  Model model(Census census) {
    Map<String, String> reasons = new LinkedHashMap<>();
    groups.forEach(
        group ->
            group.report().leftOut().forEach(left -> reasons.put(left.sensor(), left.reason())));
    groups.stream()
        .skip(1)
        .forEach(group -> group.report().leftOut().forEach(left -> reasons.remove(left.sensor())));
    withheld.forEach(sensor -> reasons.put(sensor, WITHHELD));
    new TreeMap<>(census.natures()).forEach((tag, nature) -> reasons.put(tag, nature.words()));
    groups.forEach(group -> group.sensors().forEach(reasons::remove));
    List<Model> all = new ArrayList<>(groups);
    TrainingReport report = all.get(0).report();
    all.set(
        0,
        all.get(0)
            .with(
                report.withLeftOut(
                    reasons.entrySet().stream()
                        .map(left -> new TrainingReport.LeftOut(left.getKey(), left.getValue()))
                        .toList())));
    return Model.of(all);
  }
}
