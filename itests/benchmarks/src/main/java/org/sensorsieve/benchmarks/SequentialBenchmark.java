package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Simulation;
import org.sensorsieve.lab.fault.LiveFaults;
import org.sensorsieve.lab.plant.Plant;
import org.sensorsieve.lab.plant.PlantOptions;

/**
 * What the sequential mode saves in samples and costs in delay on the 18-sensor bridge: first in
 * source time over many faults, then as counted by a plant that a container subscribes to.
 */
final class SequentialBenchmark {
  private static final double SETTLING_SECONDS = 300;
  private static final double HEALTHY_SECONDS = 600;
  private static final double PATIENCE_SECONDS = 1200;

  private final Bridge bridge = Bridge.builder().build();
  private final Model model;
  private final Engine.Prepared prepared;

  private SequentialBenchmark(Model model) {
    this.model = model;
    prepared = Services.load(Engine.class).prepare(model);
  }

  static void report(Bench bench) throws IOException, InterruptedException {
    Path file = bench.bridgeModel(90);
    SequentialBenchmark benchmark =
        new SequentialBenchmark(Services.load(ModelService.class).load(file));
    for (double budget : new double[] {0, PipelineOptions.DEFAULT_BUDGET, 0.25}) {
      benchmark.offline(budget, bench.quick ? 2 : 20);
    }
    benchmark.overOpcUa(bench, file, bench.quick ? 20 : 60);
  }

  /** A budget of 0 is the window mode. */
  private void offline(double budget, int trials) {
    List<Watch> watches =
        IntStream.range(0, trials).mapToObj(seed -> new Watch(budget, seed)).toList();
    double[] delays =
        watches.parallelStream()
            .mapToDouble(Watch::delay)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    Bench.figure(
        (budget > 0 ? "Sequential mode, budget " + budget : "Window mode")
            + ": samples read while healthy",
        "%.1f%%",
        100 * watches.stream().mapToDouble(watch -> watch.share).average().orElseThrow());
    Bench.figure("  Faults flagged within 20 minutes", "%d of %d", delays.length, trials);
    watches.stream()
        .filter(watch -> !watch.flagged)
        .forEach(watch -> Bench.figure("  Missed", "%s", watch.fault.getValue().label()));
    Bench.figure(
        "  Delay from onset to flag: median; longest",
        "%.0f s; %.0f s",
        Samples.median(delays),
        Arrays.stream(delays).max().orElse(Double.NaN));
    Bench.figure(
        "  False flags", "%d", watches.stream().mapToInt(watch -> watch.wrong.size()).sum());
  }

  private void overOpcUa(Bench bench, Path file, int seconds)
      throws IOException, InterruptedException {
    try (Plant plant = Plant.start(bridge, Bench.TEST_SEED, PlantOptions.live(0, 1, 0));
        Plugin plugin =
            new Plugin(
                bench, bridge.sensors().size(), plant, "model = " + file, "mode = sequential")) {
      plugin.awaitFirstRound();
      Plant.Traffic before = plant.traffic();
      TimeUnit.SECONDS.sleep(seconds);
      Plant.Traffic after = plant.traffic();
      Bench.figure(
          "Sequential mode over OPC UA: samples sent in " + seconds + " s",
          "%.1f%%",
          100.0 * (after.sent() - before.sent()) / (after.produced() - before.produced()));
    }
  }

  /** One pipeline that watches a healthy bridge, until one sensor fails in the midst of a round. */
  private final class Watch {
    final Set<Integer> wrong = new HashSet<>();
    double share;
    boolean flagged;

    private final boolean sequential;
    private final Pipeline pipeline;
    private final Simulation simulation;
    private final LiveFaults live = new LiveFaults(bridge.sensors(), 1);
    private final Map.Entry<Integer, FaultKind> fault;
    private final long onset;
    private long now;
    private long offered;
    private long read;

    Watch(double budget, long seed) {
      sequential = budget > 0;
      PipelineOptions options = PipelineOptions.defaults().withSeed(seed);
      pipeline =
          prepared.open(
              Services.strategy(PipelineOptions.DEFAULT_STRATEGY), options.withBudget(budget));
      simulation = bridge.start(Bench.TEST_SEED + seed);
      SplittableRandom random = new SplittableRandom(seed);
      fault = Bench.drawFaults(18, 1, random).entrySet().iterator().next();
      onset =
          Math.round((SETTLING_SECONDS + HEALTHY_SECONDS + random.nextDouble(100)) * bridge.rate());
    }

    /** Seconds from the onset to the flag; infinite if it is not raised in time. */
    double delay() {
      while (now < onset + PATIENCE_SECONDS * bridge.rate()) {
        long before = now;
        Diagnosis diagnosis =
            sequential
                ? pipeline.diagnose(sensors -> next(sensors.size()))
                : pipeline.diagnose(next(bridge.sensors().size()));
        if (now == before) {
          next(0);
        }
        Set<Integer> raised = new HashSet<>(Bench.flagged(diagnosis));
        flagged = now > onset && raised.remove(fault.getKey());
        wrong.addAll(raised);
        if (flagged) {
          return (now - onset) / bridge.rate();
        }
      }
      return Double.POSITIVE_INFINITY;
    }

    private Window next(int sensorsRead) {
      int length = model.window();
      long start = now;
      now += length;
      if (start >= SETTLING_SECONDS * bridge.rate() && now <= onset) {
        read += sensorsRead;
        offered += bridge.sensors().size();
        share = (double) read / offered;
      }
      if (onset < start || onset >= now) {
        return live.apply(simulation.next(length));
      }
      Window healthy = live.apply(simulation.next((int) (onset - start)));
      live.inject(bridge.sensors().get(fault.getKey()), fault.getValue());
      return healthy.append(live.apply(simulation.next((int) (now - onset))));
    }
  }
}
