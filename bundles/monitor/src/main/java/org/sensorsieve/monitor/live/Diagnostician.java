package org.sensorsieve.monitor.live;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.monitor.align.Assembler;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Cpu;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that takes windows through the pipeline and hands the results to the board. */
final class Diagnostician implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Diagnostician.class);

  /** Up to so many sensors all have an estimate; beyond it, so many of the abnormal ones. */
  private static final int MOST_ESTIMATES = 32;

  private static final String ABSENT = "Stale: its samples did not arrive for part of the window.";

  private final String monitor;
  private final WindowQueue windows;
  private final StatusBoard board;
  private final Gauges gauges;
  private final Cpu.Share share;
  private final RecentRounds evidence = new RecentRounds();
  private final ReentrantLock pipelineLock = new ReentrantLock(true);
  private volatile Set<String> unjudged = Set.of();
  private volatile @Nullable Session session;
  private volatile Optional<String> refusal = Optional.empty();

  Diagnostician(
      String monitor, WindowQueue windows, StatusBoard board, Gauges gauges, Cpu.Share share) {
    this.monitor = monitor;
    this.windows = windows;
    this.board = board;
    this.gauges = gauges;
    this.share = share;
  }

  /** Keeps sensors that are silent or missing out of the rounds to come. */
  void leaveOut(Set<String> sensors) {
    unjudged = sensors;
  }

  /** Why the present plan cannot be carried out. */
  Optional<String> refusal() {
    return refusal;
  }

  SensorDetail detail(Verdict verdict) {
    Session now = session;
    if (now != null) {
      now.estimateOnRequest(verdict.sensor());
    }
    return evidence.detail(verdict);
  }

  @Override
  public void run() {
    try {
      while (!Thread.currentThread().isInterrupted()) {
        follow(windows.awaitPlan());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Runs rounds until the plan changes. Nothing of it is held afterwards. */
  private void follow(Plan plan) throws InterruptedException {
    try {
      session = new Session(plan);
    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
      refusal =
          Optional.of(
              "The strategy \"" + plan.settings.strategy() + "\" cannot start: " + Words.cause(e));
      windows.awaitChange(plan);
      refusal = Optional.empty();
      return;
    }
    Session now = Objects.requireNonNull(session);
    try {
      while (windows.current(plan) && !Thread.currentThread().isInterrupted()) {
        try {
          now.round();
        } catch (CancellationException e) {
          LOG.debug("A round of {} was given up: {}", monitor, e.getMessage());
        } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
          if (gauges.notice("diagnosis").isEmpty()) {
            LOG.warn("A round of {} failed", monitor, e);
          }
          gauges.notice("diagnosis", "Diagnosis fails: " + Words.cause(e));
          if (plan.settings.sequential()) {
            Thread.sleep(1000);
          }
        }
      }
    } finally {
      session = null;
    }
  }

  /** One pipeline and its rounds. */
  private final class Session {
    private final Plan plan;
    private final List<String> names;
    private final Pipeline pipeline;

    /** Sensors that a stretch of the sequential mode has just missed. */
    private final Set<Integer> missed = new HashSet<>();

    private Set<Integer> excluded = Set.of();
    private @Nullable Window last;
    private Map<String, Estimate> estimates = Map.of();
    private int judged;

    Session(Plan plan) {
      this.plan = plan;
      names = plan.model.sensors();
      try (Cpu.Share.Turn turn = share.turn()) {
        Engine.Prepared prepared = plan.engine.prepare(plan.model);
        turn.giveWay();
        pipeline = prepared.open(plan.strategy, plan.settings.pipeline().withWorkers(share));
      }
      pipeline.restore(flagsAmong(plan.all()));
      evidence.about(names);
    }

    void round() throws InterruptedException {
      Optional<Assembler.Cut> cut = Optional.empty();
      if (!plan.settings.sequential()) {
        cut = windows.take(plan);
        if (cut.isEmpty()) {
          return;
        }
      }
      pipelineLock.lockInterruptibly();
      try (Cpu.Share.Turn turn = share.turn()) {
        // A window's own losses decide for it: a sensor may have fallen silent only since.
        Set<Integer> absent =
            new HashSet<>(cut.map(Assembler.Cut::absent).orElseGet(() -> indexes(unjudged)));
        absent.addAll(missed);
        exclude(absent);
        Diagnosis diagnosis;
        if (cut.isPresent()) {
          see(cut.get().window(), plan.all());
          diagnosis = pipeline.diagnose(cut.get().window());
        } else {
          diagnosis = pipeline.diagnose(sensors -> stretch(sensors, turn));
          missed.clear();
        }
        judged++;
        gauges.add("rounds", 1);
        gauges.add("tests", diagnosis.tests().size());
        gauges.withdraw("diagnosis");
        evidence.judged(diagnosis);
        Diagnosis told = explain(diagnosis, absent);
        if (cut.isEmpty()) {
          // New estimates need another stretch, for which the verdicts should not wait.
          publish(told);
        }
        estimates = estimates(diagnosis, turn);
        publish(told);
      } finally {
        pipelineLock.unlock();
      }
    }

    void estimateOnRequest(String name) {
      int sensor = names.indexOf(name);
      if (sensor < 0 || plan.settings.sequential() || evidence.hasEstimate(sensor)) {
        return;
      }
      try {
        if (pipelineLock.tryLock(3, TimeUnit.SECONDS)) {
          try {
            if (last != null && judged > 0) {
              evidence.estimated(estimate(last, Set.of(sensor)));
            }
          } finally {
            pipelineLock.unlock();
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    private void publish(Diagnosis diagnosis) {
      if (windows.cutsLike(plan)) {
        board.diagnosed(
            diagnosis, estimates, judged >= plan.settings.pipeline().onDelay(), plan.validity());
      }
    }

    private void exclude(Set<Integer> absent) {
      Set<Integer> now = indexes(board.outOfService());
      now.addAll(absent);
      Set<Integer> back = new HashSet<>(excluded);
      back.removeAll(now);
      excluded = now;
      pipeline.exclude(indexes(board.outOfService()), Set.copyOf(absent));
      if (!flagsAmong(back).isEmpty()) {
        pipeline.restore(flagsAmong(back));
      }
    }

    private Window stretch(Set<Integer> sensors, Cpu.Share.Turn turn) {
      Assembler.Cut cut = await(sensors, turn).orElse(null);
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
    private Optional<Assembler.Cut> await(Set<Integer> sensors, Cpu.Share.Turn turn) {
      turn.close();
      Optional<Assembler.Cut> cut;
      try {
        cut = windows.request(plan, sensors);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("stopped");
      }
      turn.resume();
      if (cut.isPresent() && !cut.get().broken()) {
        see(cut.get().window(), sensors);
        board.prolong(plan.validity());
      }
      return cut;
    }

    private void see(Window window, Set<Integer> present) {
      last = window;
      evidence.saw(window, present);
      gauges.add("windows", 1);
    }

    private Map<String, Estimate> estimates(Diagnosis diagnosis, Cpu.Share.Turn turn) {
      boolean sequential = plan.settings.sequential();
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
        window =
            await(around, turn).filter(cut -> cut.absent().isEmpty()).map(Assembler.Cut::window);
      }
      Map<Integer, Estimate> found = window.map(data -> estimate(data, wanted)).orElse(Map.of());
      evidence.estimated(found);
      return found.entrySet().stream()
          .collect(Collectors.toMap(entry -> names.get(entry.getKey()), Map.Entry::getValue));
    }

    /** A verdict must not be lost for want of an estimate. */
    private Map<Integer, Estimate> estimate(Window window, Set<Integer> sensors) {
      try {
        return pipeline.estimate(window, sensors);
      } catch (CancellationException e) {
        return Map.of();
      } catch (RuntimeException e) {
        gauges.notice("estimate", "Estimates fail: " + Words.cause(e));
        return Map.of();
      }
    }

    /** The pipeline knows that a sensor was left out, but not why. */
    private Diagnosis explain(Diagnosis found, Set<Integer> absent) {
      List<Verdict> verdicts = new ArrayList<>(found.verdicts());
      excluded.forEach(
          s ->
              verdicts.set(
                  s,
                  Verdict.unknown(names.get(s), absent.contains(s) ? ABSENT : "Not judged yet.")));
      return new Diagnosis(
          found.start(),
          found.end(),
          verdicts,
          found.unheld(),
          found.assurances(),
          found.tests(),
          found.misfit(),
          found.structure(),
          found.events());
    }

    private List<Verdict> flagsAmong(Set<Integer> sensors) {
      return board.flags().stream()
          .filter(flag -> sensors.contains(names.indexOf(flag.sensor())))
          .toList();
    }

    private Set<Integer> indexes(Set<String> sensors) {
      return IntStream.range(0, names.size())
          .filter(s -> sensors.contains(names.get(s)))
          .boxed()
          .collect(Collectors.toCollection(HashSet::new));
    }
  }
}
