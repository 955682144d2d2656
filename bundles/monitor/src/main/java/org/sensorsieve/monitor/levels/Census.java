package org.sensorsieve.monitor.levels;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.ModelKind;
import org.sensorsieve.core.sort.Nature;

/**
 * Tags sorted by their logs into groups that can witness each other.
 *
 * @param slow the groups that a slow model can be learnt for, the fastest first
 * @param vibrating groups that swing like a structure, though they are sampled slowly
 * @param natures of the tags that are no sensors
 * @param loners why each of the other tags is in no group
 */
public record Census(
    List<Group> slow,
    List<Group> vibrating,
    Map<String, Nature> natures,
    Map<String, String> loners) {
  /** Of no tags. */
  public static final Census NONE = new Census(List.of(), List.of(), Map.of(), Map.of());

  /** Polled tags whose steps differ by no more than this share a grid as a matter of course. */
  private static final double SAME_STEP = 2;

  /** Tags that report on change, or that are too few by themselves, join others this far off. */
  private static final double WITHIN_REACH = 60;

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
      Levels levels, List<String> tags, Predicate<String> input, boolean allSlow) {
    Map<String, Profile> profiles = new LinkedHashMap<>();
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
    Map<String, Profile> sensors = new LinkedHashMap<>();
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
    for (List<String> cluster : clusters(sensors)) {
      census.place(
          sensors.keySet().stream().filter(Set.copyOf(cluster)::contains).toList(),
          sensors,
          causes,
          allSlow);
    }
    return census;
  }

  private void place(
      List<String> tags, Map<String, Profile> profiles, List<String> causes, boolean allSlow) {
    List<Profile> own = tags.stream().map(profiles::get).toList();
    long step = step(tags, profiles);
    boolean swings =
        !allSlow
            && 2 * own.stream().filter(Profile::onChange).count() < own.size()
            && own.stream().anyMatch(profile -> profile.stamps() >= SWINGS_SURE)
            && Nature.kindOf(own.stream().map(Profile::nature).toList(), 1e9 / step)
                == ModelKind.VIBRATION;
    if (tags.size() < ZoneTests.SMALLEST_POOL) {
      String why =
          "A sensor with too few others to compare it with: %d at %s, and a group needs %d."
              .formatted(tags.size(), Durations.rate(1e9 / step), ZoneTests.SMALLEST_POOL);
      tags.forEach(tag -> loners.put(tag, why));
    } else {
      (swings ? vibrating : slow).add(new Group(tags, causes, step));
    }
  }

  /**
   * Polled tags by their step first; then those on change, and last those that are too few, join
   * them.
   */
  private static List<List<String>> clusters(Map<String, Profile> sensors) {
    List<List<String>> clusters = new ArrayList<>();
    for (boolean onChange : List.of(false, true)) {
      sensors.entrySet().stream()
          .filter(tag -> tag.getValue().onChange() == onChange)
          .sorted(Comparator.comparingLong(tag -> tag.getValue().step()))
          .forEach(
              tag ->
                  join(
                      new ArrayList<>(List.of(tag.getKey())),
                      clusters,
                      sensors,
                      onChange ? WITHIN_REACH : SAME_STEP));
    }
    for (List<String> cluster : List.copyOf(clusters)) {
      if (cluster.size() < ZoneTests.SMALLEST_POOL) {
        clusters.remove(cluster);
        join(cluster, clusters, sensors, WITHIN_REACH);
      }
    }
    clusters.sort(Comparator.comparingLong(cluster -> step(cluster, sensors)));
    return clusters;
  }

  private static void join(
      List<String> tags, List<List<String>> clusters, Map<String, Profile> sensors, double reach) {
    // A cluster's first tag stands for it, as the middle one would cost a sort for each tag.
    ToDoubleFunction<List<String>> distance =
        other ->
            Math.abs(
                Math.log(
                    (double) step(other.subList(0, 1), sensors)
                        / step(tags.subList(0, 1), sensors)));
    clusters.stream()
        .filter(other -> distance.applyAsDouble(other) <= Math.log(reach) + 1e-9)
        .min(Comparator.comparingDouble(distance))
        .ifPresentOrElse(nearest -> nearest.addAll(tags), () -> clusters.add(tags));
  }

  private static long step(List<String> tags, Map<String, Profile> profiles) {
    return Cadence.common(
            tags.stream()
                .flatMap(tag -> Objects.requireNonNull(profiles.get(tag)).cadence().stream())
                .toList())
        .step();
  }
}
