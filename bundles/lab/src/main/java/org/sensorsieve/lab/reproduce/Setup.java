package org.sensorsieve.lab.reproduce;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.lab.evaluate.Evaluation;
import org.sensorsieve.lab.evaluate.Trial;
import org.sensorsieve.lab.fault.Faults;

/** What all experiments share: the data, its models, the seed and the effort. */
final class Setup {
  /** The paper's network and model. */
  static final int SENSORS = 18;

  static final int ORDER = 162;
  static final int WINDOW = 5000;

  /** Stands for an order chosen from the data. */
  static final int AUTOMATIC = 0;

  final Engine engine;
  final Recording data;
  final Effort effort;
  final long seed;

  private final Map<List<Integer>, Evaluation> trained = new HashMap<>();
  private final AtomicInteger done = new AtomicInteger();
  private IntConsumer listener = steps -> {};

  Setup(Engine engine, Recording data, Effort effort, long seed) {
    this.engine = engine;
    this.data = data;
    this.effort = effort;
    this.seed = seed;
  }

  /** The paper's network at an order, with no noise added. */
  Evaluation model(int order) {
    return model(SENSORS, order, 0);
  }

  /** A model of the first sensors. The noise, in per cent of variance, is in both halves. */
  Evaluation model(int sensors, int order, int noise) {
    List<Integer> key = List.of(Math.min(sensors, data.sensors().size()), order, noise);
    // Each model holds a cache of pools, so only those that several experiments use are kept.
    trained
        .keySet()
        .retainAll(List.of(key, List.of(key.get(0), ORDER, 0), List.of(key.get(0), AUTOMATIC, 0)));
    return trained.computeIfAbsent(
        key,
        absent ->
            Evaluation.train(
                engine,
                NoisyRecording.of(data, sensors, noise / 100.0, seed),
                new TrainingOptions(
                    order == AUTOMATIC ? OptionalInt.empty() : OptionalInt.of(order),
                    Optional.empty(),
                    ForkJoinPool.commonPool()),
                (stage, share) -> listener.accept(done.get())));
  }

  /** A run's stretch of the second half, no longer than the paper's, with so many faults. */
  Trial draw(Evaluation model, FaultKind kind, int faulty, int run) {
    Trial whole = model.draw(kind, faulty, seedOf(run));
    int length = Math.max(WINDOW, model.model().window());
    if (model.length() <= length) {
      return whole;
    }
    SplittableRandom random = new SplittableRandom(whole.seed());
    int from = random.nextInt(model.length() - length + 1);
    Window healthy = whole.healthy().slice(from, from + length);
    Window window = healthy;
    for (int sensor : whole.faults().keySet()) {
      window = Faults.inject(window, sensor, kind, random);
    }
    return new Trial(healthy, window, whole.faults(), whole.seed());
  }

  /** Starts counting the runs of an experiment. */
  void listen(IntConsumer runsDone) {
    done.set(0);
    listener = runsDone;
  }

  void runDone() {
    listener.accept(done.incrementAndGet());
  }

  /** The seed of one run's faults, the same in every experiment. */
  long seedOf(int run) {
    return new SplittableRandom(seed).nextLong() + run;
  }
}
