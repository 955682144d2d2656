package org.sensorsieve.lab.fault;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;

/**
 * The faults, sized by sigma, the standard deviation of the healthy channel.
 *
 * <ul>
 *   <li>spike: on 5% of the samples, plus or minus 0.5 to 1.5 sigma
 *   <li>nonlinear: a slope of 0.3 beyond 80% of the largest excursion from the mean
 *   <li>drift: a random sum of sines up to 2.5% of the rate, with a peak of 0.5 sigma
 *   <li>noise: Gaussian, with half the signal's variance
 *   <li>gain, flip: scaled about the mean by 0.7, by -1
 *   <li>offset: a step of 2 sigma
 *   <li>stuck, dropout, lag: the last value held, all samples missing, a delay of 3 samples
 * </ul>
 */
public final class Faults {
  /** The kinds that can be injected: all but {@link FaultKind#OTHER}. */
  public static final List<FaultKind> KINDS =
      List.copyOf(EnumSet.complementOf(EnumSet.of(FaultKind.OTHER)));

  private static final int SINES = 8;
  private static final int LAG = 3;

  private Faults() {}

  /** The kind of a name, in any letter case. */
  public static FaultKind kind(String name) {
    for (FaultKind kind : KINDS) {
      if (kind.label().equalsIgnoreCase(name.strip())) {
        return kind;
      }
    }
    throw unknown(name);
  }

  /**
   * A window in which one sensor is faulty throughout; but an offset steps somewhere in the middle
   * half, since a level that never changes is no fault.
   */
  public static Window inject(Window window, int sensor, FaultKind kind, RandomGenerator random) {
    int onset =
        kind == FaultKind.OFFSET ? (int) (window.length() * random.nextDouble(0.25, 0.75)) : 0;
    return inject(window, sensor, kind, onset, random);
  }

  /** A window in which one sensor is faulty from a sample on. */
  public static Window inject(
      Window window, int sensor, FaultKind kind, int onset, RandomGenerator random) {
    double[] samples = window.channel(sensor);
    DoubleUnaryOperator fault = start(kind, samples, random);
    for (int t = onset; t < samples.length; t++) {
      samples[t] = fault.applyAsDouble(samples[t]);
    }
    return window.with(sensor, samples);
  }

  /** A fault, sized by a healthy stretch, that takes the true samples one by one in order. */
  static DoubleUnaryOperator start(FaultKind kind, double[] healthy, RandomGenerator random) {
    Spread spread = Spread.of(healthy);
    double mean = spread.mean();
    double sigma = spread.sigma();
    double knee = 0.8 * spread.excursion();
    return switch (kind) {
      case SPIKE ->
          x ->
              random.nextDouble() < 0.05
                  ? x + (random.nextBoolean() ? sigma : -sigma) * random.nextDouble(0.5, 1.5)
                  : x;
      case NONLINEAR ->
          x -> x - 0.7 * Math.copySign(Math.max(0, Math.abs(x - mean) - knee), x - mean);
      case DRIFT -> new Drift(0.5 * sigma, healthy.length, random);
      case NOISE -> x -> x + Math.sqrt(0.5) * sigma * random.nextGaussian();
      case GAIN -> x -> mean + 0.7 * (x - mean);
      case FLIP -> x -> mean - (x - mean);
      case OFFSET -> x -> x + 2 * sigma;
      case STUCK -> new Hold();
      case DROPOUT -> x -> Double.NaN;
      case LAG -> new Delay();
      case OTHER -> throw unknown(kind.label());
    };
  }

  private static InputException unknown(String name) {
    return new InputException(
        "There is no fault \"%s\" to inject. Choose one of %s."
            .formatted(
                name, KINDS.stream().map(FaultKind::label).collect(Collectors.joining(", "))));
  }

  /** Reaches its peak within the first {@code length} samples, and is held to it afterwards. */
  private static final class Drift implements DoubleUnaryOperator {
    private final double[] angles;
    private final double[] phases;
    private final double[] amplitudes;
    private final double peak;
    private final double largest;
    private long sample;

    Drift(double peak, int length, RandomGenerator random) {
      this.peak = peak;
      angles = random.doubles(SINES, 0, 2 * Math.PI * 0.025).toArray();
      phases = random.doubles(SINES, 0, 2 * Math.PI).toArray();
      amplitudes = random.doubles(SINES).toArray();
      largest = IntStream.range(0, length).mapToDouble(t -> Math.abs(sum(t))).max().orElse(1);
    }

    private double sum(long t) {
      double sum = 0;
      for (int k = 0; k < SINES; k++) {
        sum += amplitudes[k] * Math.sin(angles[k] * t + phases[k]);
      }
      return sum;
    }

    @Override
    public double applyAsDouble(double x) {
      return x + peak * Math.max(-1, Math.min(1, sum(sample++) / largest));
    }
  }

  private static final class Hold implements DoubleUnaryOperator {
    private double held = Double.NaN;

    @Override
    public double applyAsDouble(double x) {
      if (Double.isNaN(held)) {
        held = x;
      }
      return held;
    }
  }

  /** Repeats the first sample until the line has filled. */
  private static final class Delay implements DoubleUnaryOperator {
    private final double[] line = new double[LAG];
    private long sample;

    @Override
    public double applyAsDouble(double x) {
      if (sample == 0) {
        Arrays.fill(line, x);
      }
      int slot = (int) (sample++ % LAG);
      double delayed = line[slot];
      line[slot] = x;
      return delayed;
    }
  }
}
