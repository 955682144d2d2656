package org.sensorsieve.benchmarks;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Simulation;
import org.sensorsieve.lab.fault.LiveFaults;

/** Trains on and diagnoses viaducts of growing size, with one sensor in a hundred faulty. */
final class ScalingBenchmark {
  private static final int TRAINING_SAMPLES = 8192;
  private static final int WINDOWS = 4;

  /** Milliseconds for each sensor, and what the diagnosis found. */
  private record Cost(
      double training, double window, int zones, double tests, int found, int faulty, int wrong) {}

  private ScalingBenchmark() {}

  static void report(Bench bench) {
    // Otherwise the smallest network alone would pay for the JIT compiler.
    measure(bench.quick ? 30 : 200);
    List<Cost> costs = new ArrayList<>();
    for (int sensors : bench.quick ? new int[] {50, 200} : new int[] {100, 1000, 10_000}) {
      Cost cost = measure(sensors);
      costs.add(cost);
      Bench.figure(
          sensors + " sensors in " + cost.zones() + " zones: training, a sensor",
          "%.1f ms",
          cost.training());
      Bench.figure("  Diagnosis, a sensor and window", "%.2f ms", cost.window());
      Bench.figure("  Tests a round", "%.0f", cost.tests());
      Bench.figure(
          "  Faults found; false flags", "%d of %d; %d", cost.found(), cost.faulty(), cost.wrong());
    }
    Bench.figure(
        "Training, dearest over cheapest (target: 2)", "%.2f", spread(costs, Cost::training));
    Bench.figure(
        "Diagnosis, dearest over cheapest (target: 2)", "%.2f", spread(costs, Cost::window));
  }

  private static Cost measure(int sensors) {
    Bridge bridge = Bridge.builder().sensors(sensors).rate(100).build();
    Recording healthy =
        Recording.of(
            "viaduct", bridge.sensors(), bridge.start(Bench.TRAINING_SEED).next(TRAINING_SAMPLES));
    long start = System.nanoTime();
    Model model = Bench.train(healthy, OptionalInt.empty());
    double training = Bench.secondsSince(start);
    if (!model.sensors().equals(bridge.sensors())) {
      throw new IllegalStateException("Training left sensors out: " + model.report().leftOut());
    }

    Map<Integer, FaultKind> faults =
        Bench.drawFaults(sensors, Math.max(1, sensors / 100), new SplittableRandom(1));
    LiveFaults live = new LiveFaults(bridge.sensors(), 1);
    faults.forEach((sensor, kind) -> live.inject(bridge.sensors().get(sensor), kind));
    Simulation simulation = bridge.start(Bench.TEST_SEED);
    start = System.nanoTime();
    Pipeline pipeline =
        Services.load(Engine.class)
            .prepare(model)
            .open(
                Services.strategy(PipelineOptions.DEFAULT_STRATEGY),
                PipelineOptions.defaults().withWorkers(ForkJoinPool.commonPool()));
    double diagnosing = Bench.secondsSince(start);
    double tests = 0;
    Set<Integer> flagged = new HashSet<>();
    for (int round = 0; round < WINDOWS; round++) {
      Window window = live.apply(simulation.next(model.window()));
      start = System.nanoTime();
      Diagnosis diagnosis = pipeline.diagnose(window);
      diagnosing += Bench.secondsSince(start);
      tests += diagnosis.tests().size();
      flagged.addAll(Bench.flagged(diagnosis));
    }
    int found = (int) flagged.stream().filter(faults::containsKey).count();
    return new Cost(
        1000 * training / sensors,
        1000 * diagnosing / sensors / WINDOWS,
        model.zones().size(),
        tests / WINDOWS,
        found,
        faults.size(),
        flagged.size() - found);
  }

  private static double spread(List<Cost> costs, ToDoubleFunction<Cost> figure) {
    double[] sorted = costs.stream().mapToDouble(figure).sorted().toArray();
    return sorted[sorted.length - 1] / sorted[0];
  }
}
