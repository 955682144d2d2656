package org.sensorsieve.monitor.live;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.monitor.board.Orders;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.store.SavedMemory;

/**
 * Keeps one pipeline in step with the board, and its memory with the disk. The board has the last
 * word on flags: it is stored at each change, and hears of operators and failed devices. Calls must
 * not overlap with the pipeline's.
 */
final class PipelineSync {
  private final Pipeline pipeline;
  private final String group;
  private final Instant modelCreated;
  private final int training;
  private final MemoryKeeper keeper;
  private final StatusBoard board;
  private final Map<String, Integer> indexes = new HashMap<>();

  /** The flags that the pipeline holds, as far as the board has heard of them. */
  private final Set<String> flags = new HashSet<>();

  /** The replacements that the pipeline has been told of. */
  private final Map<String, Instant> baselines = new HashMap<>();

  /** Those that had their mark in the trends before this pipeline, under any model. */
  private Map<String, Instant> marked = Map.of();

  private Set<String> outOfService = Set.of();

  /** Whether the pipeline has a memory from its own training, recalled or begun. */
  private boolean sameTraining;

  private boolean misfit;
  private boolean unsaved;
  private boolean urgent;
  private boolean rebaselined;

  /** For slow tags, the memory from before the last window. */
  private Optional<SavedMemory> mark = Optional.empty();

  private Optional<Instant> resume = Optional.empty();

  /** Lets a new pipeline go on from the last memory. */
  PipelineSync(Pipeline pipeline, Plan plan, MemoryKeeper keeper, StatusBoard board) {
    this.board = board;
    this.pipeline = pipeline;
    group = plan.key;
    modelCreated = plan.version.created();
    // A further normal condition changes none of these, and a new training its scales.
    training = Objects.hash(plan.model.sensors(), plan.model.scales(), plan.model.rate());
    this.keeper = keeper;
    plan.model.sensors().forEach(sensor -> indexes.put(sensor, indexes.size()));
    keeper.latest(group).ifPresent(this::recall);
  }

  /** The row at which an earlier pipeline of slow tags has left off. */
  Optional<Instant> resume() {
    return resume;
  }

  /**
   * Makes the memory as it is now, before a window, the one that is stored. The next pipeline then
   * judges that window again, and has its verdicts at once and not hours later.
   */
  void mark(Instant window) {
    mark =
        Optional.of(
            new SavedMemory(pipeline.memory(), training, flags, baselines, Optional.of(window)));
  }

  /**
   * Tells the pipeline what has happened since its last round.
   *
   * @param absent the sensors without data in the round to come
   * @return the sensors that it leaves out of that round
   */
  Set<Integer> before(Orders orders, Set<Integer> absent, Instant now) {
    Set<String> standing = orders.flags().stream().map(Verdict::sensor).collect(Collectors.toSet());
    Set<String> renewed = rebaseline(orders, standing, now);
    Set<String> dropped = new HashSet<>(orders.handled());
    dropped.removeAll(outOfService);
    flags.stream().filter(sensor -> !standing.contains(sensor)).forEach(dropped::add);
    dropped.addAll(orders.outOfService());
    dropped.removeAll(renewed);
    outOfService = orders.outOfService();
    flags.removeAll(dropped);

    // The window in hand may have begun with the old sensor, or with the work on it.
    Set<Integer> leftOut = indexes(renewed);
    leftOut.addAll(absent);
    leftOut.removeAll(indexes(dropped));
    pipeline.exclude(indexes(dropped), Set.copyOf(leftOut));
    List<Verdict> lacking =
        orders.flags().stream()
            .filter(
                flag ->
                    indexes.containsKey(flag.sensor())
                        && !flags.contains(flag.sensor())
                        && !dropped.contains(flag.sensor()))
            .toList();
    if (!lacking.isEmpty()) {
      pipeline.restore(lacking);
      lacking.forEach(flag -> flags.add(flag.sensor()));
    }
    unsaved = true;
    leftOut.addAll(indexes(dropped));
    return leftOut;
  }

  /** Notes a round that the board has taken. What raises an alarm is stored at once. */
  void after(Diagnosis diagnosis) {
    for (Verdict verdict : diagnosis.verdicts()) {
      if (verdict.status() == Status.FAULTY) {
        urgent |= flags.add(verdict.sensor());
      } else if (verdict.status() != Status.UNKNOWN) {
        flags.remove(verdict.sensor());
      }
    }
    urgent |= diagnosis.misfit().isPresent() && !misfit;
    misfit = diagnosis.misfit().isPresent();
  }

  /** Stores the memory if it has changed and is due, or if this pipeline ends. */
  void save(boolean last) {
    // A pipeline that never ran a round must not overwrite the memory of another model.
    if (last ? sameTraining : unsaved && (urgent || keeper.due(group))) {
      urgent = false;
      if (rebaselined) {
        keeper.hurryTrends();
      }
      unsaved =
          !keeper.keep(
              group,
              mark.orElseGet(
                  () -> new SavedMemory(pipeline.memory(), training, flags, baselines, resume)),
              last);
      rebaselined = false;
    }
  }

  Set<Integer> indexes(Set<String> sensors) {
    return sensors.stream()
        .map(indexes::get)
        .filter(Objects::nonNull)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private void recall(SavedMemory saved) {
    marked = saved.replaced();
    try {
      pipeline.recall(saved.memory());
    } catch (InputException e) {
      keeper.discard(group, e);
      return;
    }
    saved.flags().stream().filter(indexes::containsKey).forEach(flags::add);
    if (saved.training() == training) {
      baselines.putAll(saved.replaced());
      resume = saved.resume();
      sameTraining = true;
    }
  }

  /**
   * Starts the baselines that are due. A model that is older than a replacement knows the old
   * sensor, so under another training, or with no memory, the baseline is learnt again: but never
   * that of a sensor that has been flagged since.
   */
  private Set<String> rebaseline(Orders orders, Set<String> standing, Instant now) {
    Set<String> renewed = new HashSet<>();
    orders
        .replaced()
        .forEach(
            (sensor, time) -> {
              Integer index = indexes.get(sensor);
              if (index == null
                  || orders.outOfService().contains(sensor)
                  || time.equals(baselines.put(sensor, time))) {
                return;
              }
              boolean known = !sameTraining && time.isBefore(modelCreated);
              if (orders.handled().contains(sensor) || !(known || standing.contains(sensor))) {
                pipeline.rebaseline(index);
                if (!time.equals(marked.get(sensor))) {
                  keeper.trends().replaced(sensor, now);
                }
                flags.remove(sensor);
                renewed.add(sensor);
              }
            });
    if (!sameTraining && !orders.handled().containsAll(renewed)) {
      board.note(
          "",
          "replaced",
          "",
          "The model is older than the replacement of "
              + SensorNames.some(renewed.stream().sorted().toList())
              + ". The baseline is learnt again.");
    }
    sameTraining = true;
    urgent |= !renewed.isEmpty();
    rebaselined |= !renewed.isEmpty();
    return renewed;
  }
}
