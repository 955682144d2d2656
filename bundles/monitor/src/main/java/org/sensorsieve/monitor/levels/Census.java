package org.sensorsieve.monitor.levels;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.core.sort.RateGroups;

/**
 * Tags sorted by their logs into groups that can witness each other.
 *
 * @param slow the groups that a slow model can be learnt for, the fastest first
 * @param vibrating groups that swing like a structure, though they are sampled slowly
 * @param natures of the tags that are no sensors
 * @param loners why each of the other tags is in no group
 */
public record Census(
    List<SlowGroup> slow,
    List<SlowGroup> vibrating,
    Map<String, Nature> natures,
    Map<String, String> loners) {
  /** Of no tags. */
  public static final Census NONE = new Census(List.of(), List.of(), Map.of(), Map.of());

  /** A tag that changes so many times more rarely than most may be a setting. */
  private static final int RARELY = 5;

  /** So many values tell a structure's swing from the chance turns of a level. */
  private static final int SWINGS_SURE = 256;

  /**
   * Sorts these tags.
   *
   * @param input whether the user names a tag as a known cause
   * @param allSlow whether the user says that all sensors are slow ones
   */
  public static Census of(
      SlowTagLogs levels, List<String> tags, Predicate<String> input, boolean allSlow) {
    Map<String, TagProfile> profiles = new LinkedHashMap<>();
    synchronized (levels) {
      Iterator<TagLog> logs = levels.logs(tags).iterator();
      tags.forEach(tag -> profiles.put(tag, logs.next().profile()));
    }
    List<Cadence> cadences =
        profiles.values().stream()
            .filter(profile -> profile.nature().sensor())
            .flatMap(profile -> profile.cadence().stream())
            .toList();
    long rare = cadences.isEmpty() ? Long.MAX_VALUE : RARELY * Cadence.common(cadences).step();
    Map<String, TagProfile> sensors = new LinkedHashMap<>();
    Map<String, Nature> natures = new HashMap<>();
    Map<String, String> loners = new HashMap<>();
    List<String> causes = new ArrayList<>();
    profiles.forEach(
        (tag, profile) -> {
          Nature nature =
              profile.nature().sensor() && profile.step() >= rare && profile.stepwise().input()
                  ? profile.stepwise()
                  : profile.nature();
          // What has changed only a few times is handed to training, which sees it beside the
          // sensors.
          if (input.test(tag) || nature.input() || (nature == Nature.CONSTANT && profile.moves())) {
            causes.add(tag);
          }
          if (input.test(tag)) {
            loners.put(
                tag, "The key \"inputs\" names it as a known cause, so it is taken on trust.");
          } else if (nature.sensor()) {
            sensors.put(tag, profile);
          } else if (nature != Nature.CONSTANT) {
            natures.put(tag, nature);
          } else {
            loners.put(
                tag,
                profile.stamps() == 0
                    ? "It has sent no good value yet."
                    : profile.moves()
                        ? "It has changed too rarely to tell what it is."
                        : "It is constant so far: a setpoint, or a sensor that is stuck.");
          }
        });
    Census census = new Census(new ArrayList<>(), new ArrayList<>(), natures, loners);
    ToDoubleFunction<String> rate = tag -> 1e9 / Objects.requireNonNull(sensors.get(tag)).step();
    Set<String> levelTags = new LinkedHashSet<>(sensors.keySet());
    for (List<String> set : RateGroups.ofVibration(levelTags, rate)) {
      SlowGroup group = group(set, sensors, causes);
      if (!allSlow && swings(group, sensors)) {
        census.vibrating.add(group);
        set.forEach(levelTags::remove);
      }
    }
    RateGroups.ofLevels(levelTags, rate).forEach(set -> census.place(group(set, sensors, causes)));
    return census;
  }

  /** The sensors of a set keep the order that the source gives them. */
  private static SlowGroup group(
      List<String> set, Map<String, TagProfile> sensors, List<String> causes) {
    return new SlowGroup(
        sensors.keySet().stream().filter(Set.copyOf(set)::contains).toList(),
        causes,
        Objects.requireNonNull(sensors.get(RateGroups.middle(set))).step());
  }

  private static boolean swings(SlowGroup group, Map<String, TagProfile> sensors) {
    List<TagProfile> own = group.sensors().stream().map(sensors::get).toList();
    return own.size() >= ZoneTests.SMALLEST_POOL
        && 2 * own.stream().filter(TagProfile::onChange).count() < own.size()
        && own.stream().anyMatch(profile -> profile.stamps() >= SWINGS_SURE)
        && Nature.kindOf(own.stream().map(TagProfile::nature).toList(), group.rate())
            == ModelKind.VIBRATION;
  }

  private void place(SlowGroup group) {
    if (group.sensors().size() >= ZoneTests.SMALLEST_POOL) {
      slow.add(group);
      return;
    }
    String why =
        "A sensor with too few others to compare it with: %d at %s, and a group needs %d."
            .formatted(
                group.sensors().size(), Durations.rate(group.rate()), ZoneTests.SMALLEST_POOL);
    group.sensors().forEach(tag -> loners.put(tag, why));
  }
}
