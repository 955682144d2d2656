package org.sensorsieve.monitor.live;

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
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.align.Trouble;
import org.sensorsieve.monitor.board.Outage;
import org.sensorsieve.monitor.host.Wording;

/** The sensors of the model set against those that the source declares. */
final class Roster {
  private final @Nullable Model model;
  private final List<String> declared;
  private final List<String> sensors;
  private final Map<String, Outage> unmatched = new HashMap<>();
  private final Map<String, String> tagOf = new HashMap<>();
  private final Map<String, String> sensorOf = new HashMap<>();

  Roster(Optional<Model> active, List<String> declared) {
    this.model = active.orElse(null);
    this.declared = declared;
    if (model == null || declared.isEmpty()) {
      sensors = declared;
      return;
    }
    int[] columns = Windowing.match(model.sensors(), declared);
    List<String> all = new ArrayList<>(model.sensors());
    for (int s = 0; s < columns.length; s++) {
      if (columns[s] < 0) {
        unmatched.put(
            all.get(s),
            Outage.of(
                Outage.Kind.EXCUSED, "The source has no tag of this name among its sensors."));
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
                    left.sensor(), "Left out of the model: " + Wording.sentence(left.reason())));
    for (String tag : declared) {
      if (!sensorOf.containsKey(tag)) {
        all.add(tag);
        unmatched.put(
            tag,
            Outage.of(
                Outage.Kind.UNMODELLED,
                leftOut.getOrDefault(tag, "Not in the model. Train to include it.")));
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

  /**
   * The sensors that cannot be judged. A silent tag that is not in the model raises no alarm: it
   * may be a setpoint.
   *
   * @param linkDown whether the link's alarm answers for the silent ones
   */
  Map<String, Outage> outages(Map<String, Trouble> troubles, boolean linkDown) {
    Map<String, Outage> all = new HashMap<>(unmatched);
    troubles.forEach(
        (tag, trouble) -> {
          String sensor = sensorOf.getOrDefault(tag, tag);
          boolean modelled = sensorOf.containsKey(tag);
          if (trouble.lasting() && trouble.deviceFailure()) {
            all.put(sensor, new Outage(Outage.Kind.FAILED, trouble.reason(), trouble.since()));
          } else if (trouble.lasting() && modelled && !linkDown) {
            all.put(sensor, Outage.of(Outage.Kind.UNWATCHED, trouble.reason()));
          } else if (trouble.lasting() && !unmatched.containsKey(sensor)) {
            all.put(sensor, Outage.of(Outage.Kind.EXCUSED, trouble.reason()));
          } else if (trouble.deviceFailure() && !modelled) {
            all.put(sensor, Outage.of(Outage.Kind.EXCUSED, trouble.reason()));
          }
        });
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
