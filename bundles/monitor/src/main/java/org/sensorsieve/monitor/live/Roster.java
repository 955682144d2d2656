package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.align.Assembler;

/** The sensors of the model set against those that the source declares. */
final class Roster {
  private final @Nullable Model model;
  private final List<String> declared;
  private final List<String> sensors;
  private final Map<String, String> unmatched = new HashMap<>();
  private final Map<String, String> tagOf = new HashMap<>();
  private final Map<String, String> sensorOf = new HashMap<>();

  Roster(Optional<Model> active, List<String> declared) {
    this.model = active.orElse(null);
    this.declared = declared;
    if (model == null || declared.isEmpty()) {
      sensors = declared;
      return;
    }
    int[] columns = Assembler.match(model.sensors(), declared);
    List<String> all = new ArrayList<>(model.sensors());
    for (int s = 0; s < columns.length; s++) {
      if (columns[s] < 0) {
        unmatched.put(all.get(s), "The source has no tag of this name.");
      } else {
        tagOf.put(all.get(s), declared.get(columns[s]));
        sensorOf.put(declared.get(columns[s]), all.get(s));
      }
    }
    Map<String, String> leftOut = new HashMap<>();
    model
        .report()
        .leftOut()
        .forEach(
            left ->
                leftOut.put(
                    left.sensor(), "Left out of the model: " + Words.sentence(left.reason())));
    for (String tag : declared) {
      if (!sensorOf.containsKey(tag)) {
        all.add(tag);
        unmatched.put(tag, leftOut.getOrDefault(tag, "Not in the model. Train to include it."));
      }
    }
    sensors = List.copyOf(all);
  }

  /** Models are compared by identity, as they are large. */
  @SuppressWarnings("ReferenceEquality")
  boolean isFor(Optional<Model> active, List<String> tags) {
    return active.orElse(null) == model && tags.equals(declared);
  }

  /** The model's sensors and then the source's others; none until the source speaks. */
  List<String> sensors() {
    return sensors;
  }

  /** Whether the model and the source have no sensor in common. */
  boolean strangers() {
    return model != null && !declared.isEmpty() && tagOf.isEmpty();
  }

  /** The sensors that cannot be judged, with the reason. */
  Map<String, String> unjudged(Set<String> silentTags, Duration stale) {
    Map<String, String> all = new HashMap<>(unmatched);
    for (String tag : silentTags) {
      all.putIfAbsent(
          sensorOf.getOrDefault(tag, tag),
          "Stale: no sample has arrived for more than " + Words.seconds(stale) + ".");
    }
    return all;
  }

  /** The source's names for sensors of the model. */
  Set<String> tags(List<String> ofModel) {
    return ofModel.stream()
        .map(tagOf::get)
        .filter(Objects::nonNull)
        .collect(Collectors.toCollection(HashSet::new));
  }
}
