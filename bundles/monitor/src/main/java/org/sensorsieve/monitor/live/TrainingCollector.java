package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.Resampler;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.align.Inlet;
import org.sensorsieve.monitor.config.Learning;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.levels.Census;
import org.sensorsieve.monitor.levels.SlowGroup;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.levels.TrainingRows;
import org.sensorsieve.monitor.route.Inflow;
import org.sensorsieve.monitor.store.Spool;
import org.sensorsieve.monitor.store.Spools;

/**
 * The data that models are learnt from: vibration in spools, and slow tags in their logs. For one
 * thread.
 */
final class TrainingCollector {
  static final String WAITING = "Waiting for data to learn from.";

  /** Sorting a large folder takes a while, and its result changes slowly. */
  private static final Duration CENSUS_EVERY = Duration.ofSeconds(1);

  /**
   * In this time the slowest of the fast tags shows as one, though its history may look like a
   * level's.
   */
  private static final Duration SETTLING = Duration.ofSeconds(15);

  private final Spools spools;
  private final SlowTagLogs levels;
  private final SourceLink link;
  private final Time time;
  private Census census = Census.NONE;
  private List<PendingGroup> slow = List.of();
  private long countedAt;

  /** How many pasts had come when the tags were sorted. */
  private long pasts;

  private boolean due = true;
  private long flowingSince;

  TrainingCollector(Spools spools, SlowTagLogs levels, SourceLink link, Time time) {
    this.spools = spools;
    this.levels = levels;
    this.link = link;
    this.time = time;
    flowingSince = time.nanos();
  }

  Census census() {
    return census;
  }

  /** Has the next review look afresh. */
  void invalidate() {
    due = true;
    slow = List.of();
  }

  /** Whether it is time to sort and count again. */
  boolean due() {
    flowingSince = link.delivered() ? flowingSince : time.nanos();
    return due || time.nanos() - countedAt >= CENSUS_EVERY.toNanos();
  }

  /** Sorts the logged tags: all of them, or those that the model lacks. */
  void sort(Inflow inflow, SensorMatch roster, Learning learning, boolean all) {
    due = false;
    pasts = levels.pasts();
    countedAt = time.nanos();
    List<String> tags = inflow.logged().stream().filter(tag -> all || !roster.judges(tag)).toList();
    Census found =
        Census.of(
            levels,
            tags,
            inputs(learning),
            learning.kind().isPresent() || tags.stream().anyMatch(link.declared(Tag.Kind.SLOW)));
    found.vibrating().forEach(link::promote);
    boolean slowOnes = !learning.kind().equals(Optional.of(ModelKind.VIBRATION));
    census = slowOnes ? found : new Census(List.of(), List.of(), found.natures(), Map.of());
  }

  private Predicate<String> inputs(Learning learning) {
    return learning.inputs().matcher().or(link.declared(Tag.Kind.INPUT));
  }

  /**
   * Counts the rows of slow groups.
   *
   * @param heldBack the newest rows, which are not to be learnt from
   */
  void count(
      Collection<SlowGroup> groups,
      SensorMatch roster,
      Learning learning,
      Set<String> hidden,
      int heldBack) {
    levels.want(
        groups.stream()
            .mapToLong(group -> learning.rows(ModelKind.SLOW, group.rate()))
            .max()
            .orElse(0));
    slow =
        groups.stream()
            .map(
                group -> {
                  long needed =
                      heldBack
                          + Math.min(
                              learning.rows(ModelKind.SLOW, group.rate()),
                              levels.capacity() * 3L / 4);
                  int place =
                      roster.slow().entrySet().stream()
                          .filter(
                              known ->
                                  !Collections.disjoint(
                                      Set.copyOf(known.getValue().sensors()), group.sensors()))
                          .mapToInt(Map.Entry::getKey)
                          .findFirst()
                          .orElse(-1);
                  return new PendingGroup(
                      group.sensors(),
                      group.rate(),
                      Optional.of(group),
                      place,
                      new TrainingRows(levels, group, hidden, needed).rows(),
                      needed);
                })
            .toList();
  }

  /** Spools the rows of these streams, and returns their groups and then the slow ones. */
  List<PendingGroup> collect(List<Inflow.Flow> streams, Learning learning) throws IOException {
    List<PendingGroup> pendingGroups = new ArrayList<>();
    for (Inflow.Flow stream : streams) {
      Inlet.Poll poll = stream.poll();
      double rate = spools.find(poll.sensors(), poll.rate()).map(Spool::rate).orElse(poll.rate());
      long needed = learning.rows(ModelKind.VIBRATION, rate);
      for (Chunk chunk : poll.chunks()) {
        spools.add(chunk.sensors(), chunk.samples(), chunk.afterBreak(), needed);
      }
      long rows = spools.find(poll.sensors(), rate).map(Spool::rows).orElse(0L);
      pendingGroups.add(
          new PendingGroup(poll.sensors(), rate, Optional.empty(), stream.group(), rows, needed));
    }
    pendingGroups.addAll(slow);
    return pendingGroups;
  }

  /** What these groups are waiting for. */
  String waitingFor(List<PendingGroup> pendingGroups, Inflow inflow) {
    if (pendingGroups.stream().anyMatch(pendingGroup -> Double.isNaN(pendingGroup.rate()))) {
      return "Finding the rate of the data.";
    } else if (pendingGroups.stream().noneMatch(pendingGroup -> pendingGroup.slow().isEmpty())
        && levels.awaitsPast(inflow.logged())) {
      return "Reading the source's history.";
    } else if (!pendingGroups.isEmpty()) {
      return pendingGroups.stream()
          .filter(pendingGroup -> !pendingGroup.ready())
          .findFirst()
          .orElse(pendingGroups.get(0))
          .progress();
    }
    return new TreeMap<>(census.loners())
        .entrySet().stream()
            .findFirst()
            .map(
                loner ->
                    "Finding the rate of the data, and %d sensors that can be compared. %s: %s"
                        .formatted(ZoneTests.SMALLEST_POOL, loner.getKey(), loner.getValue()))
            .orElse(WAITING);
  }

  /** Whether the logs are as full as they will get for now, and were so when they were sorted. */
  boolean settled(Inflow inflow) {
    return time.nanos() - flowingSince >= SETTLING.toNanos()
        && !levels.awaitsPast(inflow.logged())
        && pasts == levels.pasts();
  }

  /**
   * The data of the groups that are ready, without that of the distrusted sensors.
   *
   * @param extended the model's groups if they are to gain a condition, and none for a new model
   */
  List<TrainingJob> jobs(
      List<PendingGroup> ready,
      Set<String> distrusted,
      Inflow inflow,
      Learning learning,
      List<Model> extended) {
    Set<String> hidden =
        Arrays.stream(Windowing.match(List.copyOf(distrusted), inflow.tags()))
            .filter(tag -> tag >= 0)
            .mapToObj(inflow.tags()::get)
            .collect(Collectors.toSet());
    List<String> keys = Lanes.keys(extended);
    return ready.stream()
        .map(
            pendingGroup ->
                job(
                    pendingGroup,
                    hidden,
                    learning,
                    Optional.of(pendingGroup.place())
                        .filter(place -> !extended.isEmpty())
                        .map(place -> Map.entry(keys.get(place), extended.get(place)))))
        .toList();
  }

  private TrainingJob job(
      PendingGroup pendingGroup,
      Set<String> hidden,
      Learning learning,
      Optional<Map.Entry<String, Model>> extended) {
    Map<String, String> units = new HashMap<>();
    pendingGroup
        .slow()
        .map(SlowGroup::tags)
        .orElse(pendingGroup.tags())
        .forEach(tag -> units.put(tag, levels.unit(tag)));
    units.values().removeIf(String::isEmpty);
    if (extended.isPresent()) {
      // The conditions that the model has are in the units that it has.
      units.keySet().removeAll(levels.inOtherUnits().keySet());
    }
    if (pendingGroup.slow().isPresent()) {
      SlowGroup group = pendingGroup.slow().get();
      // The present condition is in the newest rows; a new model learns from all that there are.
      long heldBack = extended.isPresent() ? 0 : TrainingRows.HELD_BACK;
      long rows =
          Math.min(
              pendingGroup.rows() - heldBack,
              extended.isPresent() ? pendingGroup.needed() : levels.capacity());
      return new TrainingJob(
          pendingGroup,
          new TrainingRows(levels, group, hidden, pendingGroup.needed()).recordings(rows, heldBack),
          units,
          group.causes().stream().filter(inputs(learning)).toList(),
          extended,
          rows);
    }
    Spool data = spools.find(pendingGroup.tags(), pendingGroup.rate()).orElseThrow();
    // At the rate at which the same data is judged.
    double rate = extended.map(group -> group.getValue().rate()).orElse(data.rate());
    List<Recording> recordings =
        data.recordings(hidden, Windowing.sameRate(data.rate(), rate) ? rate : data.rate()).stream()
            .map(
                recording ->
                    recording.rate() > rate ? Resampler.resample(recording, rate) : recording)
            .toList();
    return new TrainingJob(pendingGroup, recordings, units, List.of(), extended, data.rows());
  }
}
