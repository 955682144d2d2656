package org.sensorsieve.recordings.time;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Extent;
import org.sensorsieve.core.align.RateFit;
import org.sensorsieve.core.align.Rates;
import org.sensorsieve.core.align.SlotClock;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/**
 * The beat of a series of times.
 *
 * @param rate samples a second
 * @param slack how many steps a time may be off and still be the next sample's; for a coarse clock,
 *     how many rows a tick may lack without any being lost
 * @param tick the step of a clock that is coarser than the samples, or else 0
 */
public record SampleBeat(double rate, double slack, double tick) {
  public static final double JITTER = SlotClock.JITTER;

  SampleBeat(double rate, double slack) {
    this(rate, slack, 0);
  }

  public boolean isCoarse() {
    return tick > 0;
  }

  public static double[] steps(double[] times) {
    double[] steps = new double[Math.max(0, times.length - 1)];
    Arrays.setAll(steps, i -> times[i + 1] - times[i]);
    return steps;
  }

  /** From when to when some times reach, without the strays at either end. */
  static Extent.Span span(double[] times) {
    Extent extent = new Extent();
    Arrays.stream(times).forEach(extent::add);
    double[] rises = Arrays.stream(steps(times)).filter(step -> step > 0).toArray();
    return extent.span(rises.length == 0 ? Double.NaN : Samples.median(rises), OrderedRows.now());
  }

  /**
   * Whether times repeat often and throughout, which a few bad rows or one repeated hour do not.
   */
  static boolean sharesTimes(double[] steps) {
    int[] repeats = IntStream.range(0, steps.length).filter(i -> steps[i] == 0).toArray();
    return !SizeLimits.isRare(repeats.length, steps.length)
        && 2 * (repeats[repeats.length - 1] - repeats[0]) > steps.length;
  }

  /** Whether values go one way in steps that mostly differ by less than a share of the usual. */
  static boolean isEven(double[] values, double tolerance) {
    double[] steps = Arrays.stream(steps(values)).sorted().toArray();
    if (steps.length < 2) {
      return false;
    }
    double usual = steps[steps.length / 2];
    int rare = steps.length / 10;
    return usual != 0
        && Math.abs(steps[rare] - usual) < tolerance * Math.abs(usual)
        && Math.abs(steps[steps.length - 1 - rare] - usual) < tolerance * Math.abs(usual)
        && steps[steps.length / 100] * steps[steps.length - 1 - steps.length / 100] >= 0;
  }

  /** The cadence of ascending times that may be rounded, jitter and have gaps; empty if uneven. */
  static Optional<SampleBeat> of(double[] times) {
    double[] steps = steps(times);
    double[] rises = Arrays.stream(steps).filter(step -> step > 0).sorted().toArray();
    if (rises.length == 0) {
      return Optional.empty();
    }
    double tick = rises[(rises.length - 1) / 2];
    Optional<SampleBeat> found =
        sharesTimes(steps) ? coarse(steps, tick) : fine(Arrays.stream(times).distinct().toArray());
    return found.filter(cadence -> Rates.isPlausible(cadence.rate()));
  }

  /** A clock that ticks less often than the samples: count the rows between its ticks. */
  private static Optional<SampleBeat> coarse(double[] steps, double tick) {
    int[] edges = IntStream.range(0, steps.length).filter(i -> steps[i] > 0).toArray();
    // A tick next to a gap may lack rows.
    int[] whole =
        IntStream.range(1, edges.length)
            .filter(k -> Math.max(steps[edges[k - 1]], steps[edges[k]]) < 1.5 * tick)
            .toArray();
    if (whole.length == 0) {
      return Optional.empty();
    }
    int[] counts = Arrays.stream(whole).map(k -> edges[k] - edges[k - 1]).sorted().toArray();
    int usual = counts[counts.length / 2];
    int spread =
        Arrays.stream(counts)
            .map(count -> Math.abs(count - usual))
            .sorted()
            .toArray()[counts.length * 3 / 4];
    double slack = 2 * spread + 1 + JITTER;
    double span = 0;
    long rows = 0;
    for (int k : whole) {
      int count = edges[k] - edges[k - 1];
      if (Math.abs(count - usual) <= slack) {
        span += steps[edges[k]];
        rows += count;
      }
    }
    return Optional.of(
        new SampleBeat(
            Rates.roundest(rows / span, Math.min(0.02, (1.5 + 4 * spread) / rows)), slack, tick));
  }

  private static Optional<SampleBeat> fine(double[] times) {
    int[] ones = new int[times.length];
    Arrays.fill(ones, 1);
    RateFit fit = RateFit.of(times, ones, new Digits(JITTER)::slack);
    return fit.even() ? Optional.of(new SampleBeat(fit.rate(), fit.slack())) : Optional.empty();
  }

  /** The file's own rate, or the user's if it has none. The two must not disagree. */
  public static double settle(Input input, double own) {
    return settle(input, own, 0.01);
  }

  /** The same, for an own rate that may be off by a given share. */
  public static double settle(Input input, double own, double doubt) {
    OptionalDouble given = input.options().rate();
    if (Double.isNaN(own) || input.options().ignoresTimes()) {
      return given.orElseThrow(
          () -> input.error("It has no times to take the sample rate from. Give --rate HZ."));
    }
    if (Math.abs(given.orElse(own) / own - 1) > doubt) {
      throw input.error(
          "Its times give "
              + hertz(own)
              + ", but --rate says "
              + hertz(given.getAsDouble())
              + ". Leave out --rate, give --time-unit, or overrule the times with --time-column none.");
    }
    return given.orElse(own);
  }

  static String hertz(double rate) {
    return plain(rate) + " Hz";
  }

  public static String plain(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }
}
