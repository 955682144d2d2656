package org.sensorsieve.diagnosis.search;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.state.NetworkState;
import org.sensorsieve.diagnosis.state.SensorState;

/**
 * The sequential mode on a budget. Each zone is read in groups of sensors that witness each other,
 * one group a window. A zone in which anything looks wrong is read whole from the next window on,
 * until the suspicion is a flag or is gone.
 */
public final class GroupRotation {
  /**
   * The share of the budget that groups may take. Only a whole zone shows its modes, and a drift
   * that a group is too small to see, so the rest pays for reading it whole now and then.
   */
  private static final double FOR_GROUPS = 0.97;

  /** It is read whole at least once in so many rounds, whatever that costs. */
  private static final int MOST_ROUNDS = 64;

  private final long earlier;
  private final Model model;
  private final List<ZoneTests> tests;
  private final double budget;
  private final Map<Integer, Set<Integer>> waiting = new HashMap<>();
  private final Map<Integer, List<Verdict>> seen = new HashMap<>();
  private final List<Diagnosis.PoolTest> log = new ArrayList<>();
  private final Set<Integer> out;
  private @Nullable Instant start;

  /** One round after so many earlier ones. It ends once every sensor that is not out was read. */
  public GroupRotation(
      Model model, List<ZoneTests> tests, double budget, Set<Integer> out, long earlier) {
    this.earlier = earlier;
    this.model = model;
    this.tests = tests;
    this.budget = budget;
    this.out = Set.copyOf(out);
    for (int z = 0; z < model.zones().size(); z++) {
      Zone zone = model.zones().get(z);
      waiting.put(
          z,
          IntStream.range(0, zone.judged())
              .filter(c -> !out.contains(zone.sensors().get(c)))
              .boxed()
              .collect(Collectors.toCollection(TreeSet::new)));
    }
  }

  public boolean done() {
    return start != null && waiting.values().stream().allMatch(Set::isEmpty);
  }

  /** The sensors to read in the next window. */
  public Set<Integer> next(NetworkState state) {
    Set<Integer> wanted = new TreeSet<>();
    waiting.forEach(
        (z, left) -> {
          Zone zone = model.zones().get(z);
          List<Integer> present =
              IntStream.of(zone.testable())
                  .filter(c -> !out.contains(zone.sensors().get(c)))
                  .boxed()
                  .toList();
          IntFunction<SensorState> of = c -> state.sensors().get(zone.sensors().get(c));
          Delay misfit = state.zones().get(z).misfit();
          boolean suspicious =
              earlier % roundsASurvey(zone) == 0
                  || misfit.pending()
                  || present.stream().anyMatch(c -> c < zone.judged() && suspected(of.apply(c)));
          List<Integer> read =
              suspicious
                  ? present
                  : group(
                      tests.get(z),
                      zone,
                      left,
                      present,
                      c -> !of.apply(c).apart() && of.apply(c).fault().isEmpty());
          read.forEach(left::remove);
          read.forEach(c -> wanted.add(zone.sensors().get(c)));
          wanted.addAll(
              zone.sensors().subList(zone.sensors().size() - zone.inputs(), zone.sensors().size()));
        });
    return wanted;
  }

  /**
   * Takes a window's diagnosis, and returns that of the round so far: each sensor's latest verdict.
   */
  public Diagnosis add(Diagnosis window, Set<Integer> read) {
    start = start == null ? window.start() : start;
    log.addAll(window.tests());
    for (int s = 0; s < model.sensors().size(); s++) {
      // One that was only borrowed as a witness may not have been judged in its own zone.
      if (!seen.containsKey(s)
          || (read.contains(s) && window.verdicts().get(s).status() != Status.UNKNOWN)
          || (read.contains(s)
              && Objects.requireNonNull(seen.get(s)).get(0).status() == Status.UNKNOWN)) {
        seen.put(s, List.of(window.verdicts().get(s), window.unheld().get(s)));
      }
    }
    IntFunction<List<Verdict>> latest =
        k ->
            IntStream.range(0, model.sensors().size())
                .mapToObj(s -> Objects.requireNonNull(seen.get(s)).get(k))
                .toList();
    return new Diagnosis(
        start,
        window.end(),
        latest.apply(0),
        latest.apply(1),
        window.assurances(),
        log,
        window.misfit(),
        window.structure(),
        window.events());
  }

  private int size(Zone zone) {
    return Math.max(ZoneTests.SMALLEST_POOL, (int) (FOR_GROUPS * budget * zone.judged()));
  }

  private long roundsASurvey(Zone zone) {
    double saved =
        Math.ceil((double) zone.judged() / size(zone)) * (budget * zone.judged() - size(zone));
    return saved <= 0
        ? MOST_ROUNDS
        : 1 + Math.min(MOST_ROUNDS, (long) Math.ceil((1 - budget) * zone.sensors().size() / saved));
  }

  private static boolean suspected(SensorState sensor) {
    return sensor.hold().delay().pending() && !sensor.hold().delay().raised();
  }

  /** Begins with the first sensor that waits, and adds those that say most about the group. */
  private List<Integer> group(
      ZoneTests zone,
      Zone layout,
      Set<Integer> left,
      List<Integer> present,
      IntPredicate witnesses) {
    if (left.isEmpty()) {
      return List.of();
    }
    int size = size(layout);
    // The least witnessed go first, so that no stragglers are left to make a group of strangers.
    List<Integer> group =
        new ArrayList<>(
            List.of(
                Collections.min(
                    left,
                    Comparator.comparingDouble(
                        c -> left.stream().mapToDouble(other -> zone.affinity(c, other)).sum()))));
    Comparator<Integer> closest =
        Comparator.comparingDouble(
            c -> group.stream().mapToDouble(member -> zone.affinity(member, c)).sum());
    while (group.size() < size
        || group.stream().filter(witnesses::test).count() < ZoneTests.SMALLEST_POOL) {
      Optional<Integer> next =
          left.stream()
              .filter(c -> !group.contains(c) && group.size() < size)
              .max(closest)
              .or(
                  () ->
                      present.stream()
                          .filter(c -> !group.contains(c) && witnesses.test(c))
                          .max(closest));
      if (next.isEmpty()) {
        break;
      }
      group.add(next.get());
    }
    return group;
  }
}
