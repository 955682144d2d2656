package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.LUDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.Spread;

/** One Kalman step for a pool of 9 at order 162: ours, a dense one in EJML, and Hipparchus's. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class FilterBenchmark {
  private static final int SAMPLES = 5000;

  /** Every step of the textbook filter costs the same, and 5,000 would take a minute. */
  private static final int TEXTBOOK_SAMPLES = 50;

  private static final int[] POOL = {0, 2, 4, 6, 8, 10, 12, 14, 16};

  private double[][] channels;
  private Filter filter;
  private DMatrixRMaj transition;
  private DMatrixRMaj output;
  private DMatrixRMaj gain;
  private LinearEvolution evolution;
  private RealMatrix noise;

  private record Reading(double getTime, RealVector getValue, RealMatrix getCovariance)
      implements Measurement {}

  static void report(Bench bench) throws IOException, RunnerException {
    Path model = bench.bridgeModel(162);
    Collection<RunResult> results = Jmh.run(bench, FilterBenchmark.class, model);
    int states = Services.load(ModelService.class).load(model).zones().get(0).system().states();
    RunResult ours = Jmh.find(results, "modal", "");
    Bench.figure("States; pool", "%d; %d", states, POOL.length);
    double modal = Jmh.print("SensorSieve, a sample", ours);
    double dense =
        Jmh.print("Dense steady-state filter in EJML, a sample", Jmh.find(results, "dense", ""));
    double textbook = Jmh.print("Hipparchus, a sample", Jmh.find(results, "textbook", ""));
    Bench.figure("Times as fast as Hipparchus (target: 500)", "%.0f", textbook / modal);
    Bench.figure("Times as fast as the dense filter (target: 5)", "%.1f", dense / modal);
    Bench.figure(
        "Bytes allocated for all 5,000 samples (target: none a sample)",
        "%.0f",
        SAMPLES
            * Objects.requireNonNull(ours.getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore());
  }

  @Setup
  public void setUp() {
    Model model = Jmh.model();
    Zone zone = model.zones().get(0);
    StateSpace system = zone.system();
    Window window = Bridge.builder().build().start(Bench.TEST_SEED).next(SAMPLES);
    channels = new double[zone.sensors().size()][];
    for (int c = 0; c < channels.length; c++) {
      double[] raw = window.channel(zone.sensors().get(c));
      double mean = Spread.of(raw).mean();
      double scale = model.scales().get(zone.sensors().get(c));
      channels[c] = Arrays.stream(raw).map(x -> (x - mean) / scale).toArray();
    }
    filter = Services.load(GroupTestService.class).filter(system, POOL);

    int half = system.states() / 2;
    RealMatrix a = MatrixUtils.createRealMatrix(2 * half, 2 * half);
    for (int k = 0; k < half; k++) {
      a.setEntry(k, k, system.poles().get(k, 0));
      a.setEntry(half + k, half + k, system.poles().get(k, 0));
      a.setEntry(k, half + k, -system.poles().get(k, 1));
      a.setEntry(half + k, k, system.poles().get(k, 1));
    }
    RealMatrix c = real(system.output()).getSubMatrix(POOL, IntStream.range(0, 2 * half).toArray());
    RealMatrix k = real(system.gain());
    RealMatrix l = real(system.innovation());
    transition = new DMatrixRMaj(a.getData());
    output = new DMatrixRMaj(c.getData());
    gain = new DMatrixRMaj(real(filter.gain()).getData());
    evolution = new LinearEvolution(a, null, null, k.multiply(l).multiply(k.transpose()), c);
    noise = l.getSubMatrix(POOL, POOL);
    if (!(Math.abs(modal() / dense() - 1) < 1e-4)) {
      throw new IllegalStateException("The filters disagree: " + modal() + " and " + dense());
    }
  }

  private static RealMatrix real(Matrix matrix) {
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, matrix.rows()).mapToObj(matrix::row).toArray(double[][]::new));
  }

  /** Returns the energy of the first innovation, as {@link #dense} does. */
  @Benchmark
  @OperationsPerInvocation(SAMPLES)
  public double modal() {
    double[] energy = {0};
    filter.run(channels, (sample, state, innovation) -> energy[0] += innovation[0] * innovation[0]);
    return energy[0];
  }

  /** e = y - C x, then x = A x + K e, with our gain and no allocation. */
  @Benchmark
  @OperationsPerInvocation(SAMPLES)
  public double dense() {
    DMatrixRMaj state = new DMatrixRMaj(transition.numRows, 1);
    DMatrixRMaj next = state.createLike();
    DMatrixRMaj innovation = new DMatrixRMaj(POOL.length, 1);
    double energy = 0;
    for (int t = 0; t < SAMPLES; t++) {
      CommonOps_DDRM.mult(output, state, innovation);
      for (int i = 0; i < POOL.length; i++) {
        innovation.data[i] = channels[POOL[i]][t] - innovation.data[i];
      }
      CommonOps_DDRM.mult(transition, state, next);
      CommonOps_DDRM.multAdd(gain, innovation, next);
      state.setTo(next);
      energy += innovation.data[0] * innovation.data[0];
    }
    return energy;
  }

  @Benchmark
  @OperationsPerInvocation(TEXTBOOK_SAMPLES)
  public double textbook() {
    RealVector zero = MatrixUtils.createRealVector(transition.numRows);
    LinearKalmanFilter<Reading> kalman =
        new LinearKalmanFilter<>(
            new LUDecomposer(0),
            next -> evolution,
            new ProcessEstimate(0, zero, evolution.getProcessNoiseMatrix()));
    double[] reading = new double[POOL.length];
    for (int t = 0; t < TEXTBOOK_SAMPLES; t++) {
      for (int i = 0; i < POOL.length; i++) {
        reading[i] = channels[POOL[i]][t];
      }
      kalman.estimationStep(new Reading(t, MatrixUtils.createRealVector(reading), noise));
    }
    return kalman.getCorrected().getState().getEntry(0);
  }
}
