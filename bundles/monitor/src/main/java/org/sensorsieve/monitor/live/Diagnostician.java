package org.sensorsieve.monitor.live;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.monitor.host.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that runs one pipeline after another, as the plan changes. It also watches the
 * supervisor.
 */
final class Diagnostician implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Diagnostician.class);

  /** After a jump of the clock, as when a machine wakes, the supervisor needs a moment to run. */
  private static final long CONFIRM_NANOS = 900_000_000L;

  private static final long PAUSE_AFTER_FAILURE_MILLIS = 1000;

  private final Wiring wiring;
  private final WindowQueue windows;
  private final RecentRounds recent;
  private volatile Set<String> silent = Set.of();
  private volatile @Nullable PipelineRun run;
  private volatile Optional<String> refusal = Optional.empty();
  private long missedSince = System.nanoTime();
  private boolean missed;

  Diagnostician(Wiring wiring, WindowQueue windows, RecentRounds recent) {
    this.windows = windows;
    this.recent = recent;
    this.wiring = wiring;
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
      now = new PipelineRun(plan, wiring, windows, recent);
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
          LOG.debug("A round of {} was given up: {}", wiring.name, e.getMessage());
        } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
          failed(e);
          wiring.board.passedOver(plan.key, "Diagnosis fails: " + Wording.cause(e));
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
    boolean overdue = wiring.board.unsupervised();
    if (!overdue || !missed) {
      missedSince = System.nanoTime();
    } else if (System.nanoTime() - missedSince > CONFIRM_NANOS) {
      wiring.board.lapse();
    }
    missed = overdue;
  }

  private void failed(Throwable failure) {
    if (wiring.gauges.notice("diagnosis").isEmpty()) {
      Wording.log(LOG, "A round of " + wiring.name + " failed", failure);
    }
    wiring.gauges.notice("diagnosis", "Diagnosis fails: " + Wording.cause(failure));
  }
}
