package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Simulation;
import org.sensorsieve.lab.fault.Faults;

/** A whole diagnosis, on one thread, of 25 s of 18 sensors at order 162. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class DiagnosisBenchmark {
  private static final String PEER = "kobayashi";
  private static final int SAMPLES = 5000;
  private static final double MILLISECONDS = 1000.0 * SAMPLES / 200;
  private static final int WINDOWS = 32;

  @Param({PipelineOptions.DEFAULT_STRATEGY, PEER})
  public String strategy;

  private final List<Window> windows = new ArrayList<>();
  private Engine engine;
  private Model model;
  private Engine.Prepared prepared;
  private Strategy chosen;
  private final SplittableRandom random = new SplittableRandom(1);
  private Window faulty;
  private int run;

  static void report(Bench bench) throws IOException, RunnerException {
    Collection<RunResult> results =
        Jmh.run(bench, DiagnosisBenchmark.class, bench.bridgeModel(162));
    for (String method : List.of("healthy", "warm", "cold")) {
      String state =
          switch (method) {
            case "cold" -> "Two faults, nothing cached: ";
            case "warm" -> "Two new faults, running: ";
            default -> "No fault, running: ";
          };
      double ours =
          Jmh.print(
              state + "SensorSieve", Jmh.find(results, method, PipelineOptions.DEFAULT_STRATEGY));
      double bank = Jmh.print(state + "Kobayashi's bank", Jmh.find(results, method, PEER));
      Bench.figure(state + "times real time", "%.0f", MILLISECONDS / ours);
      Bench.figure(state + "share of the bank's time ", "%.2f", ours / bank);
    }
  }

  @Setup
  public void setUp() {
    engine = Services.load(Engine.class);
    model = Jmh.model();
    prepared = engine.prepare(model);
    chosen = Services.strategy(strategy);
    Simulation simulation = Bridge.builder().build().start(Bench.TEST_SEED);
    for (int i = 0; i < WINDOWS; i++) {
      windows.add(simulation.next(SAMPLES));
    }
  }

  /** Two other sensors each time, so that new pools keep coming. */
  @Setup(Level.Invocation)
  public void inject() {
    faulty = windows.get(++run % WINDOWS);
    for (Map.Entry<Integer, FaultKind> fault : Bench.drawFaults(18, 2, random).entrySet()) {
      faulty = Faults.inject(faulty, fault.getKey(), fault.getValue(), random);
    }
  }

  /** What a monitor does nearly all of the time. */
  @Benchmark
  public Diagnosis healthy() {
    return diagnose(prepared, windows.get(run % WINDOWS));
  }

  /** From the model alone: every gain and every limit is computed within the measurement. */
  @Benchmark
  public Diagnosis cold() {
    return diagnose(engine.prepare(model), faulty);
  }

  /** With the caches that earlier windows left. */
  @Benchmark
  public Diagnosis warm() {
    return diagnose(prepared, faulty);
  }

  private Diagnosis diagnose(Engine.Prepared ready, Window window) {
    // The bank names its suspects itself, and is not charged for our confirmation.
    PipelineOptions options = PipelineOptions.defaults().withSeed(run);
    options = options.withTests(options.tests(), !strategy.equals(PEER));
    return ready.open(chosen, options).diagnose(window);
  }
}
