package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.control.Trends;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.monitor.board.RoundResult;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.LevelWindows;
import org.sensorsieve.monitor.levels.SlowTagLogs;

/** One pipeline and its rounds, for as long as one plan holds. */
final class PipelineRun {
  /** Up to so many sensors all have an estimate; beyond it, so many of the abnormal ones. */
  private static final int MOST_ESTIMATES = 32;

  private static final long ESTIMATE_PATIENCE_SECONDS = 3;

  private final Plan plan;
  private final List<String> names;
  private final WindowQueue windows;
  private final StatusBoard board;
  private final Gauges gauges;
  private final Cpu.Share share;
  private final RecentRounds recent;
  private final Trends trends;
  private final Pipeline pipeline;
  private final PipelineSync sync;
  private final LevelWindows logs;
  private final ReentrantLock pipelineLock = new ReentrantLock(true);

  /** Sensors that a stretch of the sequential mode has just missed. */
  private final Set<Integer> missed = new HashSet<>();

  private Set<Integer> excluded = Set.of();
  private @Nullable Window last;
  private Map<String, Estimate> estimates = Map.of();
  private final UnseenConditions unseen = new UnseenConditions();
  private int judged;
  private Duration validity;

  /** Whether the window in hand is of a backlog, and too old to speak for the present. */
  private boolean late;

  PipelineRun(
      Plan plan,
      WindowQueue windows,
      RecentRounds recent,
      StatusBoard board,
      Gauges gauges,
      Cpu.Share share,
      MemoryKeeper keeper,
      SlowTagLogs levels) {
    this.plan = plan;
    names = plan.model.sensors();
    this.windows = windows;
    this.board = board;
    this.gauges = gauges;
    this.share = share;
    this.recent = recent;
    trends = keeper.trends();
    try (Cpu.Share.Turn turn = share.turn()) {
      Engine.Prepared prepared = plan.engine.prepare(plan.model);
      turn.giveWay();
      pipeline = prepared.open(plan.strategy, plan.settings.pipeline().withWorkers(share));
      // While the first window is gathered.
      prepared.warm(share, (stage, done) -> turn.giveWay());
      sync = new PipelineSync(pipeline, plan, keeper, board);
    }
    logs =
        new LevelWindows(levels, plan.model, plan.length, plan.settings.lateness(), sync.resume());
    validity = plan.validity();
    recent.about(names);
  }

  /**
   * Runs a round, if data comes for one.
   *
   * @param silent the sensors that the sequential mode need not wait for
   */
  void round(Set<String> silent) throws InterruptedException {
    boolean sequential = plan.sequential;
    Optional<WindowQueue.Item> item =
        sequential ? Optional.empty() : plan.slow() ? takeLogged() : windows.take(plan);
    pipelineLock.lockInterruptibly();
    try {
      if (sequential) {
        judgeByPools(silent);
      } else if (item.isPresent() && item.get().cut().judgeable()) {
        judge(item.get());
      } else {
        item.ifPresent(broken -> passOver(broken.cut().window()));
      }
      sync.save(false);
    } finally {
      pipelineLock.unlock();
    }
  }

  /** Stores the memory for the next pipeline, even on a thread that is told to stop. */
  void end() {
    boolean interrupted = Thread.interrupted();
    pipelineLock.lock();
    try {
      sync.save(true);
    } finally {
      pipelineLock.unlock();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Waits for the round in hand. */
  Memory memory() throws InterruptedException {
    pipelineLock.lockInterruptibly();
    try {
      return pipeline.memory();
    } finally {
      pipelineLock.unlock();
    }
  }

  void estimateOnRequest(String name) {
    int sensor = names.indexOf(name);
    if (sensor < 0 || plan.sequential || recent.hasEstimate(sensor)) {
      return;
    }
    try {
      if (pipelineLock.tryLock(ESTIMATE_PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        try {
          if (last != null && judged > 0) {
            recent.estimated(estimate(last, Set.of(sensor)));
          }
        } finally {
          pipelineLock.unlock();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The next window of slow tags, after a short wait if there is none. */
  private Optional<WindowQueue.Item> takeLogged() throws InterruptedException {
    Optional<WindowQueue.Logged> open = windows.logged(plan);
    Optional<Cut> cut = open.flatMap(logged -> logs.next(logged.group()));
    if (open.isEmpty() || cut.isEmpty()) {
      windows.pause(plan);
      return Optional.empty();
    }
    Duration whole =
        Collections.max(List.of(plan.validity(), plan.window().plus(open.get().patience())));
    Duration left = whole.minus(logs.age(cut.get().window()));
    late = left.isNegative();
    validity = Collections.max(List.of(left, plan.settings.stale().plus(plan.settings.lateness())));
    return Optional.of(new WindowQueue.Item(cut.get(), Double.NaN, 0));
  }

  private void judge(WindowQueue.Item item) {
    Cut cut = item.cut();
    if (plan.slow()) {
      sync.mark(cut.window().start());
    }
    try (Cpu.Share.Turn turn = share.turn()) {
      // A window's own losses decide for it: a sensor may have fallen silent only since.
      excluded = sync.before(board.takeOrders(names), cut.absent(), cut.window().start());
      pipeline.temperature(item.temperature());
      see(cut.window(), plan.all());
      Diagnosis diagnosis = pipeline.diagnose(cut.window());
      count(diagnosis);
      estimates = estimates(diagnosis, turn);
      turn.close();
      publish(
          plan.slow() ? unseen.review(diagnosis, cut.window(), excluded) : diagnosis, cut.absent());
    }
  }

  private void judgeByPools(Set<String> silent) {
    Set<Integer> absent = sync.indexes(silent);
    absent.addAll(missed);
    try (Cpu.Share.Turn turn = share.turn()) {
      Instant now =
          last == null
              ? board.status().lastDiagnosis().orElse(plan.version.created())
              : last.start();
      excluded = sync.before(board.takeOrders(names), absent, now);
      pipeline.temperature(windows.temperature());
      Diagnosis diagnosis = pipeline.diagnose(sensors -> stretch(sensors, turn));
      missed.clear();
      count(diagnosis);
      // New estimates need another stretch, for which the verdicts should not wait.
      publish(diagnosis, absent);
      sync.save(false);
      estimates = estimates(diagnosis, turn);
      board.estimated(plan.key, estimates);
    }
  }

  private void passOver(Window window) {
    if (window.length() < plan.model.shortestWindow()) {
      board.passedOver(
          plan.key,
          "The data comes in stretches of less than %s, the least that the model needs."
              .formatted(Durations.inWords(plan.model.shortestWindow() / plan.model.rate())));
    } else {
      gauges.add("windows_broken", 1);
      String why =
          "Windows in which the sensors lost many samples are not judged. Check the link, and that the source sends every sample at an even pace.";
      gauges.notice("broken", why);
      board.passedOver(plan.key, why);
    }
  }

  private void count(Diagnosis diagnosis) {
    judged++;
    gauges.add("rounds", 1);
    gauges.add("tests", diagnosis.tests().size());
    gauges.withdraw("diagnosis");
    gauges.withdraw("broken");
    recent.judged(diagnosis);
  }

  private void publish(Diagnosis diagnosis, Set<Integer> absent) {
    if (windows.cutsLike(plan)) {
      boolean resumed = sync.resume().isPresent();
      // The window at which a pipeline of slow tags resumes has been judged before.
      if (!resumed || judged > 1) {
        trends.add(diagnosis);
      }
      board.diagnosed(
          new RoundResult(
              plan.key,
              diagnosis,
              absent.stream().map(names::get).collect(Collectors.toSet()),
              estimates,
              (resumed || judged >= plan.settings.pipeline().onDelay()) && !unseen.present(),
              validity,
              plan.slow(),
              late,
              unseen.present()));
      sync.after(diagnosis);
    }
  }

  private Window stretch(Set<Integer> sensors, Cpu.Share.Turn turn) {
    Cut cut = await(sensors, turn).orElse(null);
    Set<Integer> absent = new HashSet<>(cut == null ? Set.of() : cut.absent());
    absent.removeAll(excluded);
    if (cut == null || !absent.isEmpty()) {
      missed.addAll(absent);
      if (missed.size() == names.size()) {
        missed.clear();
      }
      throw new CancellationException("the samples of a pool did not arrive");
    }
    return cut.window();
  }

  /** Waits for fresh data without holding a core. */
  private Optional<Cut> await(Set<Integer> sensors, Cpu.Share.Turn turn) {
    turn.close();
    Optional<Cut> cut;
    try {
      cut = windows.request(plan, sensors);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("stopped");
    }
    turn.resume();
    if (cut.isPresent() && cut.get().judgeable()) {
      see(cut.get().window(), sensors);
      board.prolong(plan.key, plan.validity());
    }
    return cut;
  }

  private void see(Window window, Set<Integer> present) {
    last = window;
    recent.saw(window, present);
    gauges.add("windows", 1);
  }

  private Map<String, Estimate> estimates(Diagnosis diagnosis, Cpu.Share.Turn turn) {
    boolean sequential = plan.sequential;
    boolean all = !sequential && names.size() <= MOST_ESTIMATES && windows.idle();
    Set<Integer> wanted = new TreeSet<>();
    for (int s = 0; s < names.size(); s++) {
      if (all || diagnosis.verdicts().get(s).status() == Status.FAULTY) {
        wanted.add(s);
      }
    }
    if (!sequential) {
      excluded.stream().sorted().limit(MOST_ESTIMATES).forEach(wanted::add);
    }
    if (wanted.isEmpty() || diagnosis.misfit().isPresent()) {
      return Map.of();
    }
    Optional<Window> window = Optional.ofNullable(last);
    if (sequential) {
      Set<Integer> around = new HashSet<>();
      plan.model.zones().stream()
          .filter(zone -> !Collections.disjoint(zone.sensors(), wanted))
          .forEach(zone -> around.addAll(zone.sensors()));
      around.removeAll(excluded);
      window = await(around, turn).filter(cut -> cut.absent().isEmpty()).map(Cut::window);
    }
    Map<Integer, Estimate> found = window.map(data -> estimate(data, wanted)).orElse(Map.of());
    recent.estimated(found);
    return found.entrySet().stream()
        .collect(Collectors.toMap(entry -> names.get(entry.getKey()), Map.Entry::getValue));
  }

  /** A verdict must not be lost for want of an estimate. */
  private Map<Integer, Estimate> estimate(Window window, Set<Integer> sensors) {
    try {
      Map<Integer, Estimate> found = pipeline.estimate(window, sensors);
      gauges.withdraw("estimate");
      return found;
    } catch (CancellationException e) {
      return Map.of();
    } catch (RuntimeException e) {
      gauges.notice("estimate", "Estimates fail: " + Wording.cause(e));
      return Map.of();
    }
  }
}
