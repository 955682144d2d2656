package org.sensorsieve.monitor.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelKind;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.monitor.config.Learning;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.Threads;
import org.sensorsieve.monitor.host.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that learns a model for each of some lessons. */
final class Trainer {
  private static final Logger LOG = LoggerFactory.getLogger(Trainer.class);

  private final Wiring wiring;
  private final Learning learning;
  private final Thread thread;
  private volatile String progress = "Learning the model: 0%.";
  private volatile Optional<List<Lesson.Outcome>> outcomes = Optional.empty();

  /** Starts at once. */
  Trainer(Wiring wiring, List<Lesson> lessons, Map<ModelKind, Engine> engines, Learning learning) {
    this.wiring = wiring;
    this.learning = learning;
    thread = Threads.create("training-" + wiring.name, () -> learn(lessons, engines));
    thread.start();
  }

  String progress() {
    return progress;
  }

  /** Empty until all are learnt or have failed. */
  Optional<List<Lesson.Outcome>> outcomes() {
    return outcomes;
  }

  /** Ends the work, and waits for that. */
  void stop() {
    thread.interrupt();
    Threads.join(thread);
  }

  private void learn(List<Lesson> lessons, Map<ModelKind, Engine> engines) {
    List<Lesson.Outcome> done = new ArrayList<>();
    for (Lesson lesson : lessons) {
      try {
        Model model = learn(lesson, Objects.requireNonNull(engines.get(lesson.prospect().kind())));
        done.add(new Lesson.Outcome(lesson, Optional.of(model), ""));
      } catch (InterruptedException e) {
        return;
      } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
        if (Thread.currentThread().isInterrupted()) {
          return;
        } else if (!(e instanceof InputException)) {
          Wording.log(LOG, "Training of " + wiring.name + " failed", e);
        }
        done.add(new Lesson.Outcome(lesson, Optional.empty(), Wording.cause(e)));
      }
    }
    outcomes = Optional.of(done);
  }

  private Model learn(Lesson lesson, Engine engine) throws InterruptedException {
    Optional<Memory> memory =
        lesson.extended().isPresent()
            ? wiring.lanes.memory(lesson.extended().get().getKey())
            : Optional.empty();
    // The key's order is that of a structure's modes.
    OptionalInt states =
        engine.kind() == ModelKind.VIBRATION ? learning.order() : OptionalInt.empty();
    try (Cpu.Share.Turn turn = wiring.share.turn()) {
      return lesson.learn(
          engine,
          memory,
          new TrainingOptions(
              states, Optional.empty(), wiring.share, lesson.inputs(), learning.angles()),
          (stage, share) -> {
            progress = "Learning the model: " + Math.round(100 * share) + "% (" + stage + ").";
            turn.giveWay();
          });
    }
  }
}
