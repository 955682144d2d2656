package org.sensorsieve.monitor.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.control.OtherTags;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.monitor.align.Trouble;
import org.sensorsieve.monitor.board.Outage;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.SlowGroup;

/** The sensors of the model set against the tags that the source declares. */
final class SensorMatch {
  private final List<Model> groups;
  private final List<String> declared;
  private final List<String> sensors;
  private final Map<String, Outage> unmatched = new HashMap<>();
  private final Map<String, String> leftOut = new HashMap<>();
  private final Map<String, String> tagOf = new HashMap<>();
  private final Map<String, String> sensorOf = new HashMap<>();
  private final Map<String, String> keys = new HashMap<>();
  private final Map<Integer, SlowGroup> slow = new TreeMap<>();

  /** For the groups of the active model; none without one. */
  SensorMatch(List<Model> groups, List<String> declared) {
    this.groups = groups;
    this.declared = declared;
    Set<String> all = new LinkedHashSet<>();
    List<String> lanes = Lanes.keys(groups);
    for (int g = 0; !declared.isEmpty() && g < groups.size(); g++) {
      all.addAll(groups.get(g).sensors());
      enrol(g, lanes.get(g));
    }
    declared.stream().filter(tag -> !sensorOf.containsKey(tag)).forEach(all::add);
    sensors = List.copyOf(all);
  }

  /** Models are compared by identity, as they are large. */
  @SuppressWarnings("ReferenceEquality")
  boolean isFor(List<Model> active, List<String> tags) {
    return active == groups && tags.equals(declared);
  }

  /** The model's sensors and then the source's others; none until the source speaks. */
  List<String> sensors() {
    return sensors;
  }

  /** For each sensor that is judged, the key of its group. */
  Map<String, String> keys() {
    return keys;
  }

  /** The model's slow groups by their place in it, with the source's names. */
  Map<Integer, SlowGroup> slow() {
    return slow;
  }

  /** Whether the model judges a tag of the source. */
  boolean judges(String tag) {
    return keys.containsKey(sensorOf.get(tag));
  }

  /** Whether the model has a tag of the source, to judge or as an input. */
  boolean has(String tag) {
    return sensorOf.containsKey(tag);
  }

  /** Whether the model and the source have no sensor in common. */
  boolean strangers() {
    return !groups.isEmpty() && !declared.isEmpty() && tagOf.isEmpty();
  }

  /**
   * The sensors that cannot be judged. A silent tag that is not in the model raises no alarm: it
   * may be a setpoint. What is known to be no sensor never raises one.
   *
   * @param linkDown whether the link's alarm answers for the silent ones
   */
  Map<String, Outage> outages(Map<String, Trouble> troubles, boolean linkDown, Remarks remarks) {
    Map<String, Outage> all = new HashMap<>(unmatched);
    for (String tag : groups.isEmpty() ? List.<String>of() : declared) {
      if (!judges(tag)) {
        all.put(
            sensorOf.getOrDefault(tag, tag),
            Outage.of(Outage.Kind.UNMODELLED, whyUnjudged(tag, remarks)));
      }
    }
    troubles.forEach(
        (tag, trouble) -> {
          String sensor = sensorOf.getOrDefault(tag, tag);
          boolean modelled = judges(tag);
          if (!modelled && nature(tag, remarks).isPresent()) {
            return;
          } else if (trouble.lasting() && trouble.deviceFailure()) {
            all.put(sensor, new Outage(Outage.Kind.FAILED, trouble.reason(), trouble.since()));
          } else if (trouble.lasting() && modelled && !linkDown) {
            all.put(sensor, Outage.of(Outage.Kind.UNWATCHED, trouble.reason()));
          } else if ((trouble.lasting() && !all.containsKey(sensor))
              || (trouble.deviceFailure() && !modelled)) {
            all.put(sensor, Outage.of(Outage.Kind.EXCUSED, trouble.reason()));
          }
        });
    return all;
  }

  /** The source's names for sensors of the model. */
  Set<String> tags(Collection<String> ofModel) {
    return ofModel.stream()
        .map(tagOf::get)
        .filter(Objects::nonNull)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private void enrol(int place, String key) {
    Model group = groups.get(place);
    int[] columns = Windowing.match(group.sensors(), declared);
    List<String> inputs = KnownCauses.of(group);
    List<String> judged = new ArrayList<>();
    List<String> causes = new ArrayList<>();
    for (int s = 0; s < columns.length; s++) {
      String sensor = group.sensors().get(s);
      if (columns[s] < 0) {
        unmatched.put(
            sensor,
            Outage.of(
                inputs.contains(sensor) ? Outage.Kind.UNMODELLED : Outage.Kind.EXCUSED,
                "The source has no tag of this name among its sensors."));
      } else {
        String tag = declared.get(columns[s]);
        tagOf.put(sensor, tag);
        sensorOf.put(tag, sensor);
        (inputs.contains(sensor) ? causes : judged).add(tag);
      }
      if (!inputs.contains(sensor)) {
        keys.put(sensor, key);
      }
    }
    if (group.kind() == ModelKind.SLOW && !judged.isEmpty()) {
      slow.put(place, new SlowGroup(judged, causes, Math.round(1e9 / group.rate())));
    }
    group
        .report()
        .leftOut()
        .forEach(left -> leftOut.put(left.sensor(), Wording.sentence(left.reason())));
  }

  private String whyUnjudged(String tag, Remarks remarks) {
    Optional<String> nature = nature(tag, remarks).map(OtherTags::reason);
    if (has(tag)) {
      return (nature.orElse("") + " " + OtherTags.ON_TRUST).strip();
    }
    return nature
        .or(() -> Optional.ofNullable(remarks.firm().get(tag)))
        .or(
            () ->
                Optional.ofNullable(leftOut.get(tag))
                    .map(reason -> "Left out of the model: " + reason))
        .orElse(
            remarks.census().loners().getOrDefault(tag, "Not in the model. Train to include it."));
  }

  /** What a tag is if it is no sensor: as its log shows, or else as training found. */
  private Optional<Nature> nature(String tag, Remarks remarks) {
    return Optional.ofNullable(remarks.census().natures().get(tag))
        .or(
            () ->
                Arrays.stream(Nature.values())
                    .filter(nature -> !nature.sensor() && nature != Nature.CONSTANT)
                    .filter(
                        nature ->
                            leftOut.containsKey(tag)
                                && leftOut
                                    .get(tag)
                                    .toLowerCase(Locale.ROOT)
                                    .contains(nature.words()))
                    .findFirst());
  }
}
