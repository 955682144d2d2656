package org.sensorsieve.monitor.live;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.Threads;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.store.SavedMemory;

/** A queue, a pipeline and a thread for each group of tags in the model. */
final class Lanes {
  /** What judges one group. */
  final class Lane {
    final WindowQueue windows;
    final RecentRounds recent = new RecentRounds();
    final DiagnosisLoop loop;
    private final Thread thread;

    private Lane(String key) {
      windows = new WindowQueue(time, gauges);
      loop =
          new DiagnosisLoop(
              name,
              board,
              gauges,
              windows,
              plan -> new PipelineRun(plan, windows, recent, board, gauges, share, keeper, levels));
      thread = Threads.create("diagnosis-" + name + (key.isEmpty() ? "" : "-" + key), loop);
    }
  }

  private final String name;
  private final Time time;
  private final StatusBoard board;
  private final Gauges gauges;
  private final Cpu.Share share;
  private final MemoryKeeper keeper;
  private final SlowTagLogs levels;
  private final Map<String, Lane> lanes = new ConcurrentSkipListMap<>();
  private volatile Map<String, String> keysOfSensors = Map.of();
  private boolean stopped;

  Lanes(
      String name,
      Time time,
      StatusBoard board,
      Gauges gauges,
      Cpu.Share share,
      MemoryKeeper keeper,
      SlowTagLogs levels) {
    this.name = name;
    this.time = time;
    this.board = board;
    this.gauges = gauges;
    this.share = share;
    this.keeper = keeper;
    this.levels = levels;
  }

  /**
   * What each group is called in files and threads: its kind and its number among those of that
   * kind. The first vibration group has empty text. Adding a group changes no key.
   */
  static List<String> keys(List<Model> groups) {
    Map<ModelKind, Integer> counts = new EnumMap<>(ModelKind.class);
    List<String> keys = new ArrayList<>();
    for (Model group : groups) {
      int number = counts.merge(group.kind(), 1, Integer::sum);
      keys.add(
          number > 1
              ? group.kind().label() + "-" + number
              : group.kind() == ModelKind.SLOW ? group.kind().label() : "");
    }
    return keys;
  }

  /** Carries out these plans and no others. A lane without one rests. */
  synchronized void follow(List<Plan> plans, Map<String, String> sensors) {
    keysOfSensors = sensors;
    for (Plan plan : plans) {
      if (!stopped && !lanes.containsKey(plan.key)) {
        Lane lane = new Lane(plan.key);
        lanes.put(plan.key, lane);
        lane.thread.start();
      }
    }
    lanes.forEach(
        (key, lane) ->
            lane.windows.follow(
                plans.stream().filter(plan -> plan.key.equals(key)).findAny().orElse(null)));
  }

  Optional<Lane> of(String key) {
    return Optional.ofNullable(lanes.get(key));
  }

  /** The lane that judges a sensor. */
  Optional<Lane> judging(String sensor) {
    return Optional.ofNullable(keysOfSensors.get(sensor)).flatMap(this::of);
  }

  /** Why a plan cannot be carried out. */
  Optional<String> refusal() {
    return lanes.values().stream().flatMap(lane -> lane.loop.refusal().stream()).findFirst();
  }

  /**
   * That of a group's pipeline at work, or else of its last. Must not be called in a turn on a
   * core.
   */
  Optional<Memory> memory(String key) throws InterruptedException {
    Lane lane = lanes.get(key);
    Optional<Memory> working = lane == null ? Optional.empty() : lane.loop.memory();
    return working.or(() -> keeper.latest(key).map(SavedMemory::memory));
  }

  /** Tells the threads to end, and starts no more. */
  synchronized void stop() {
    stopped = true;
    lanes.values().forEach(lane -> lane.thread.interrupt());
  }

  void join() {
    lanes.values().forEach(lane -> Threads.join(lane.thread));
  }
}
