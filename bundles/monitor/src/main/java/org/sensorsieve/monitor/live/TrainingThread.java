package org.sensorsieve.monitor.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.monitor.config.Learning;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.Threads;
import org.sensorsieve.monitor.host.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that learns a model for each of some jobs. */
final class TrainingThread {
  private static final Logger LOG = LoggerFactory.getLogger(TrainingThread.class);

  /** Makes one, which starts at once. */
  @FunctionalInterface
  interface Starter {
    TrainingThread start(List<TrainingJob> jobs, Map<ModelKind, Engine> engines, Learning learning);
  }

  private final String name;
  private final Cpu.Share share;
  private final Lanes lanes;
  private final Learning learning;
  private final Thread thread;
  private volatile String progress = "Learning the model: 0%.";
  private volatile Optional<List<TrainingJob.Outcome>> outcomes = Optional.empty();

  /** Starts at once. */
  TrainingThread(
      String name,
      Cpu.Share share,
      Lanes lanes,
      List<TrainingJob> jobs,
      Map<ModelKind, Engine> engines,
      Learning learning) {
    this.name = name;
    this.share = share;
    this.lanes = lanes;
    this.learning = learning;
    thread = Threads.create("training-" + name, () -> learn(jobs, engines));
    thread.start();
  }

  String progress() {
    return progress;
  }

  /** Empty until all are learnt or have failed. */
  Optional<List<TrainingJob.Outcome>> outcomes() {
    return outcomes;
  }

  /** Ends the work, and waits for that. */
  void stop() {
    thread.interrupt();
    Threads.join(thread);
  }

  private void learn(List<TrainingJob> jobs, Map<ModelKind, Engine> engines) {
    List<TrainingJob.Outcome> done = new ArrayList<>();
    for (TrainingJob job : jobs) {
      try {
        Model model = learn(job, Objects.requireNonNull(engines.get(job.pendingGroup().kind())));
        done.add(new TrainingJob.Outcome(job, Optional.of(model), ""));
      } catch (InterruptedException e) {
        return;
      } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
        if (Thread.currentThread().isInterrupted()) {
          return;
        } else if (!(e instanceof InputException)) {
          Wording.log(LOG, "Training of " + name + " failed", e);
        }
        done.add(new TrainingJob.Outcome(job, Optional.empty(), Wording.cause(e)));
      }
    }
    outcomes = Optional.of(done);
  }

  private Model learn(TrainingJob job, Engine engine) throws InterruptedException {
    Optional<Memory> memory =
        job.extended().isPresent() ? lanes.memory(job.extended().get().getKey()) : Optional.empty();
    // The key's order is that of a structure's modes.
    OptionalInt states =
        engine.kind() == ModelKind.VIBRATION ? learning.order() : OptionalInt.empty();
    try (Cpu.Share.Turn turn = share.turn()) {
      return job.learn(
          engine,
          memory,
          new TrainingOptions(states, Optional.empty(), share, job.inputs(), learning.angles()),
          (stage, done) -> {
            progress = "Learning the model: " + Math.round(100 * done) + "% (" + stage + ").";
            turn.giveWay();
          });
    }
  }
}
