package org.sensorsieve.monitor.live;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that runs one pipeline after another, as the plan changes. It also watches the
 * supervisor.
 */
final class DiagnosisLoop implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(DiagnosisLoop.class);

  /** After a jump of the clock, as when a machine wakes, the supervisor needs a moment to run. */
  private static final long CONFIRM_NANOS = 900_000_000L;

  private static final long PAUSE_AFTER_FAILURE_MILLIS = 1000;

  private final String name;
  private final StatusBoard board;
  private final Gauges gauges;
  private final WindowQueue windows;
  private final Function<Plan, PipelineRun> runs;
  private volatile Set<String> silent = Set.of();
  private volatile @Nullable PipelineRun run;
  private volatile Optional<String> refusal = Optional.empty();
  private long missedSince = System.nanoTime();
  private boolean missed;

  DiagnosisLoop(
      String name,
      StatusBoard board,
      Gauges gauges,
      WindowQueue windows,
      Function<Plan, PipelineRun> runs) {
    this.name = name;
    this.board = board;
    this.gauges = gauges;
    this.windows = windows;
    this.runs = runs;
  }

  /** Keeps sensors that are silent or missing out of the sequential rounds to come. */
  void leaveOut(Set<String> sensors) {
    silent = sensors;
  }

  /** Why the present plan cannot be carried out. */
  Optional<String> refusal() {
    return refusal;
  }

  void estimateOnRequest(String sensor) {
    PipelineRun now = run;
    if (now != null) {
      now.estimateOnRequest(sensor);
    }
  }

  /** That of the pipeline at work. Must not be called in a turn on a core. */
  Optional<Memory> memory() throws InterruptedException {
    PipelineRun now = run;
    return now == null ? Optional.empty() : Optional.of(now.memory());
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

  /** Runs rounds until the plan changes. Only the memory is held afterwards. */
  private void follow(Plan plan) throws InterruptedException {
    PipelineRun now;
    try {
      now = runs.apply(plan);
    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
      refusal =
          Optional.of(
              "The strategy \""
                  + plan.settings.strategy()
                  + "\" cannot start: "
                  + Wording.cause(e));
      windows.awaitChange(plan);
      refusal = Optional.empty();
      return;
    }
    run = now;
    try {
      while (windows.current(plan) && !Thread.currentThread().isInterrupted()) {
        try {
          now.round(silent);
        } catch (CancellationException e) {
          LOG.debug("A round of {} was given up: {}", name, e.getMessage());
        } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
          failed(e);
          board.passedOver(plan.key, "Diagnosis fails: " + Wording.cause(e));
          if (plan.sequential) {
            Thread.sleep(PAUSE_AFTER_FAILURE_MILLIS);
          }
        }
        watchSupervisor();
      }
    } finally {
      try {
        now.end();
      } catch (RuntimeException | LinkageError | VirtualMachineError e) {
        failed(e);
      }
      run = null;
    }
  }

  private void watchSupervisor() {
    boolean overdue = board.unsupervised();
    if (!overdue || !missed) {
      missedSince = System.nanoTime();
    } else if (System.nanoTime() - missedSince > CONFIRM_NANOS) {
      board.lapse();
    }
    missed = overdue;
  }

  private void failed(Throwable failure) {
    if (gauges.notice("diagnosis").isEmpty()) {
      Wording.log(LOG, "A round of " + name + " failed", failure);
    }
    gauges.notice("diagnosis", "Diagnosis fails: " + Wording.cause(failure));
  }
}
