package org.sensorsieve.core.align;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * The rate of an evenly sampled series whose stamps may be rounded, jitter and have gaps, in a file
 * as in live data. Times are seconds.
 *
 * @param period from one sample to the next; NaN without two stamps
 * @param doubt the share by which the period may be off
 * @param slack the steps by which a stamp may be off and still be the next sample's
 * @param even whether the stamps lie near enough to their slots to be taken for an even series
 */
public record RateFit(double period, double doubt, double slack, boolean even) {
  /** The RMS error of stamps, in steps, that jitter of 0.4 steps either way makes. */
  private static final double WORST_SCATTER = 0.23;

  /** A step so many times the usual one has a gap in it. */
  private static final double GAP = 1.9;

  /** Rounding to a clock's tick moves no stamp by more than so many ticks. */
  private static final double ROUNDING = 0.55;

  /** Fits the stamps of single samples or of blocks. */
  public static RateFit of(double[] times, int[] counts) {
    return of(times, counts, (time, rate) -> SlotClock.JITTER);
  }

  /**
   * The same for stamps whose precision varies.
   *
   * @param times in rising order, each different
   * @param counts of the samples that begin at each
   * @param slack of a single sample, in steps, from its time and the rate
   */
  public static RateFit of(double[] times, int[] counts, DoubleBinaryOperator slack) {
    if (times.length < 2) {
      return new RateFit(Double.NaN, Double.NaN, SlotClock.JITTER, false);
    }
    double[] steps = new double[times.length - 1];
    Arrays.setAll(steps, i -> (times[i + 1] - times[i]) / counts[i]);
    double tick = Arrays.stream(steps).sorted().toArray()[(steps.length - 1) / 2];
    int[] unbroken = IntStream.range(0, steps.length).filter(i -> steps[i] <= GAP * tick).toArray();
    int gaps = steps.length - unbroken.length;

    // A clock barely finer than the samples makes double steps that are not gaps: 800 Hz in ms.
    long[] slots = new long[times.length];
    Arrays.setAll(slots, i -> i == 0 ? 0 : slots[i - 1] + counts[i - 1]);
    Line line = Line.of(slots, counts, times);
    boolean decimalClock = Math.abs(Math.IEEEremainder(Math.log10(tick), 1)) < 1e-3;
    if (decimalClock && gaps > Math.max(2, steps.length / 6) && line.worst < ROUNDING * tick) {
      return new RateFit(line.period, line.doubt(), 0.9, true);
    }

    double period =
        Arrays.stream(unbroken).mapToDouble(i -> times[i + 1] - times[i]).sum()
            / Arrays.stream(unbroken).mapToDouble(i -> counts[i]).sum();
    for (int pass = 0; pass < 2 && period > 0; pass++) {
      SlotClock clock = new SlotClock(Double.NaN);
      for (int i = 0; i < times.length; i++) {
        double position = (times[i] - times[0]) / period;
        double allowed =
            counts[i] > 1 ? counts[i] / 2.0 : slack.applyAsDouble(times[i], 1 / period);
        slots[i] = clock.slot(position, counts[i], allowed);
        clock.take(position, counts[i], allowed, slots[i]);
      }
      line = Line.of(slots, counts, times);
      period = line.period;
    }
    boolean even =
        line.scatter <= WORST_SCATTER * period
            || (gaps == 0 && line.worst < ROUNDING * Math.min(tick, period));
    return new RateFit(period, line.doubt(), SlotClock.JITTER, even && period > 0);
  }

  /** The roundest rate that fits. */
  public double rate() {
    return Rates.roundest(1 / period, doubt);
  }

  /**
   * The least-squares slope of time against slot, with the largest and the RMS error. A gap that is
   * longer than the run before it begins a run with an intercept of its own, since nothing tells
   * how many slots it holds: a subscription's first value may be of any age.
   */
  private record Line(double period, double worst, double scatter, double span) {
    static Line of(long[] slots, int[] counts, double[] times) {
      int n = times.length;
      double[] x = new double[n];
      double[] y = new double[n];
      int runs = 0;
      for (int from = 0, to = 1; to <= n; to++) {
        long end = slots[to - 1] + counts[to - 1];
        if (to == n || slots[to] - end > end - slots[from]) {
          for (int i = from; i < to; i++) {
            x[i] = (double) (slots[i] - slots[from]);
            y[i] = times[i] - times[from];
          }
          centre(x, from, to);
          centre(y, from, to);
          runs++;
          from = to;
        }
      }
      double period = dot(x, y) / dot(x, x);
      double[] errors = new double[n];
      Arrays.setAll(errors, i -> y[i] - period * x[i]);
      double worst = Arrays.stream(errors).map(Math::abs).max().orElseThrow();
      double samples = Arrays.stream(counts, 0, n - runs).asDoubleStream().sum();
      return new Line(
          period,
          Math.max(worst, Math.ulp(times[n - 1])),
          Math.sqrt(dot(errors, errors) / (n - runs + 1)),
          Math.min(times[n - 1] - times[0], samples * period));
    }

    double doubt() {
      return 2 * worst / span;
    }

    private static void centre(double[] values, int from, int to) {
      double mean = Arrays.stream(values, from, to).average().orElseThrow();
      for (int i = from; i < to; i++) {
        values[i] -= mean;
      }
    }

    private static double dot(double[] one, double[] other) {
      return IntStream.range(0, one.length).mapToDouble(i -> one[i] * other[i]).sum();
    }
  }
}
