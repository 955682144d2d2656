package org.sensorsieve.lab.fault;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * The faults, sized by sigma, the standard deviation of the healthy channel. These are the standard
 * sizes; {@link SizedFault} chooses others.
 *
 * <ul>
 *   <li>spike: on 5% of the samples, plus or minus 0.5 to 1.5 sigma
 *   <li>nonlinear: a slope of 0.3 beyond 80% of the largest excursion from the mean
 *   <li>drift: a random sum of sines up to 2.5% of the rate, with a peak of 0.5 sigma
 *   <li>noise: Gaussian, with half the signal's variance
 *   <li>gain, flip: scaled about the mean by 0.7, by -1
 *   <li>offset: a step of 2 sigma
 *   <li>bias, ramp: 0.5 sigma from the first row; from 0 to 1 sigma by the last
 *   <li>stuck, dropout, lag: the last value held, all samples missing, a delay of 3 samples
 * </ul>
 */
public final class Faults {
  /** The kinds that can be injected: all but {@link FaultKind#OTHER}. */
  public static final List<FaultKind> KINDS =
      List.copyOf(EnumSet.complementOf(EnumSet.of(FaultKind.OTHER)));

  private static final int SINES = 8;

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
    return inject(window, sensor, SizedFault.standard(kind), onset, random);
  }

  /** A window in which one sensor has a fault of a chosen size from a sample on. */
  public static Window inject(
      Window window, int sensor, SizedFault fault, int onset, RandomGenerator random) {
    int length = window.length() - (fault.course() == SizedFault.Course.RAMP ? onset : 0);
    Distortion distortion = start(fault, Spread.of(window.channel(sensor)), length, random);
    return window.with(sensor, distortion.apply(window, sensor, onset, window.time(onset)));
  }

  /**
   * A recording whose given sensors are faulty from a time on, in seconds from its start. The
   * faults are sized as {@link LiveFaults} sizes them, by the samples around the onset.
   */
  public static Recording inject(
      Recording healthy, Map<String, SizedFault> faults, double onset, long seed) {
    return LiveFaults.recording(healthy, faults, onset, seed);
  }

  /** A fault, sized by a healthy stretch of so many samples. */
  public static Distortion start(
      SizedFault fault, Spread healthy, int length, RandomGenerator random) {
    double mean = healthy.mean();
    double height = fault.size() * healthy.sigma();
    double knee = fault.size() * healthy.excursion();
    return switch (fault.kind()) {
      case SPIKE ->
          (x, seconds) ->
              random.nextDouble() < 0.05
                  ? x + (random.nextBoolean() ? height : -height) * random.nextDouble(0.5, 1.5)
                  : x;
      case NONLINEAR ->
          (x, seconds) -> x - 0.7 * Math.copySign(Math.max(0, Math.abs(x - mean) - knee), x - mean);
      case DRIFT ->
          fault.course() == SizedFault.Course.RAMP
              ? new Ramp(height, length)
              : new Drift(height, length, random);
      case NOISE -> (x, seconds) -> x + height * random.nextGaussian();
      case GAIN, FLIP -> (x, seconds) -> mean + fault.gainAfter(seconds) * (x - mean);
      case OFFSET -> (x, seconds) -> x + height;
      case STUCK -> new Hold();
      case DROPOUT -> (x, seconds) -> Double.NaN;
      case LAG -> new Delay((int) fault.size());
      case OTHER -> throw unknown(fault.kind().label());
    };
  }

  static InputException unknown(String name) {
    return new InputException(
        "There is no fault \"%s\" to inject. Choose one of %s."
            .formatted(
                name, KINDS.stream().map(FaultKind::label).collect(Collectors.joining(", "))));
  }

  /** Reaches its peak within the first {@code length} samples, and is held to it afterwards. */
  private static final class Drift implements Distortion {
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
    public double report(double x, double seconds) {
      return x + peak * Math.max(-1, Math.min(1, sum(sample++) / largest));
    }
  }

  /** Reaches its height with the last of so many samples, and keeps it. */
  private static final class Ramp implements Distortion {
    private final double height;
    private final int length;
    private long sample;

    Ramp(double height, int length) {
      this.height = height;
      this.length = Math.max(1, length);
    }

    @Override
    public double report(double x, double seconds) {
      return x + height * Math.min(1, (double) ++sample / length);
    }
  }

  private static final class Hold implements Distortion {
    private double held = Double.NaN;

    @Override
    public double report(double x, double seconds) {
      if (Double.isNaN(held)) {
        held = x;
      }
      return held;
    }
  }

  /** Repeats the first sample until the line has filled. */
  private static final class Delay implements Distortion {
    private final double[] line;
    private long sample;

    Delay(int samples) {
      line = new double[samples];
    }

    @Override
    public double report(double x, double seconds) {
      if (sample == 0) {
        Arrays.fill(line, x);
      }
      int slot = (int) (sample++ % line.length);
      double delayed = line[slot];
      line[slot] = x;
      return delayed;
    }
  }
}
