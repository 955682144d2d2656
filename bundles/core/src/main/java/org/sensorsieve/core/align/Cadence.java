package org.sensorsieve.core.align;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How a tag that tells a level is logged. Times are nanoseconds.
 *
 * @param step the usual time from one value to the next, as a round number
 * @param phase where the stamps fall within a step, counted from the epoch
 * @param onChange whether an unchanged value is left out, so that silence means "as before"
 */
public record Cadence(long step, long phase, boolean onChange) {
  /** Fewer stamps tell no rhythm. */
  public static final int FEWEST_STAMPS = 4;

  /** Jitter of 0.4 steps either way lengthens a gap to this; a longer one has skipped a value. */
  private static final double SKIP = 1.8;

  /** No link that is of any use loses this share of its values. */
  private static final double MOST_LOST = 0.2;

  /** Of changes without a deadband, 3% are near their 5% quantile; this share is no chance. */
  private static final double AT_DEADBAND = 0.1;

  /** One skip in so many values is a loss, and one repeat for so many skips a new subscription. */
  private static final int SKIPS_BY_CHANCE = 20;

  /** A polled value stands in for the next two, which covers jitter and a single loss. */
  private static final int HELD_STEPS = 2;

  /** A polling loop runs this much slower than it was set to. */
  private static final double NEARLY_ROUND = 0.04;

  /** A stamp is on its step if it is within one part in so many of it. */
  private static final int EXACT = 10;

  /** The intervals that people set, in seconds. */
  private static final double[] ROUND = {
    0.1, 0.2, 0.25, 0.5, 1, 2, 3, 5, 10, 15, 20, 30, 60, 120, 180, 300, 600, 900, 1200, 1800, 3600,
    7200, 10_800, 14_400, 21_600, 43_200, 86_400
  };

  /** Of a tag's values with their stamps in rising order; empty if too few of the stamps differ. */
  public static Optional<Cadence> of(long[] stamps, double[] values) {
    int[] later =
        IntStream.range(1, stamps.length).filter(t -> stamps[t] > stamps[t - 1]).toArray();
    if (later.length + 1 < FEWEST_STAMPS) {
      return Optional.empty();
    }
    long[] gaps = Arrays.stream(later).mapToLong(t -> stamps[t] - stamps[t - 1]).sorted().toArray();
    long usual = gaps[(gaps.length - 1) / 2];
    long[] unbroken = Arrays.stream(gaps).filter(gap -> gap <= SKIP * usual).toArray();
    int skips = gaps.length - unbroken.length;
    // A historian repeats an unchanged value only after a long silence.
    long repeats =
        Arrays.stream(later)
            .filter(t -> values[t] == values[t - 1] && stamps[t] - stamps[t - 1] <= usual)
            .count();
    // One skip is an outage, or the age of a subscription's first value.
    boolean onChange =
        skips > 1
            && SKIPS_BY_CHANCE * repeats <= skips
            && (skips > MOST_LOST * gaps.length
                || (SKIPS_BY_CHANCE * skips > gaps.length && hasDeadband(later, values)));
    // Gaps that are shorter than jitter explains are of a time with a faster schedule.
    double mean =
        Arrays.stream(unbroken).filter(gap -> gap >= (2 - SKIP) * usual).average().orElseThrow();
    long step = onChange ? roundDown(usual) : round(mean);
    return Optional.of(new Cadence(step, phase(stamps, step), onChange));
  }

  /** The one whose grid suits tags that are judged together: that of the middle step. */
  public static Cadence common(Collection<Cadence> cadences) {
    List<Cadence> sorted =
        cadences.stream().sorted(Comparator.comparingLong(Cadence::step)).toList();
    return sorted.get((sorted.size() - 1) / 2);
  }

  /** Rows a second. */
  public double rate() {
    return 1e9 / step;
  }

  /** How long a value of this tag stands while the link is alive. */
  public long hold() {
    return onChange ? LevelGrid.FOREVER : HELD_STEPS * step + step / 2;
  }

  /**
   * Whether this tag is polled and its stamps are even, but for lost values and a few wrong ones.
   * Tags that all are so at one step are samples: a value that is lost is missing, and none is
   * held.
   */
  public boolean isEven(long[] stamps) {
    long off =
        IntStream.range(1, stamps.length)
            .mapToLong(t -> stamps[t] - stamps[t - 1])
            .filter(gap -> gap > 0)
            .map(gap -> gap - step * Math.max(1, Math.round((double) gap / step)))
            .filter(rest -> Math.abs(rest) > step / EXACT)
            .count();
    return !onChange && off <= 2 + stamps.length / 100;
  }

  /** Whether the changes crowd against a smallest size, as a deadband or a quantum makes them. */
  private static boolean hasDeadband(int[] later, double[] values) {
    double[] changes =
        Arrays.stream(later)
            .mapToDouble(t -> Math.abs(values[t] - values[t - 1]))
            .filter(change -> change > 0)
            .sorted()
            .toArray();
    double floor = changes.length == 0 ? 0 : changes[changes.length / SKIPS_BY_CHANCE];
    long near =
        Arrays.stream(changes).filter(change -> change >= floor && change <= 1.5 * floor).count();
    return near >= Math.max(FEWEST_STAMPS, AT_DEADBAND * changes.length);
  }

  private static long round(double nanos) {
    return Arrays.stream(ROUND)
        .mapToLong(seconds -> Math.round(seconds * 1e9))
        .filter(round -> Math.abs(nanos / round - 1) <= NEARLY_ROUND)
        .findFirst()
        .orElseGet(
            () -> Math.max(1, BigDecimal.valueOf(nanos).round(new MathContext(3)).longValue()));
  }

  private static long roundDown(long nanos) {
    return Arrays.stream(ROUND)
        .mapToLong(seconds -> Math.round(seconds * 1e9))
        .filter(round -> round <= nanos * (1 + 2 * NEARLY_ROUND))
        .max()
        .orElseGet(() -> round((double) nanos));
  }

  /** That of the stamp nearest to the circular mean, so that exact stamps give an exact grid. */
  private static long phase(long[] stamps, long step) {
    LongToDoubleFunction angle = stamp -> 2 * Math.PI * Math.floorMod(stamp, step) / step;
    double mean =
        Math.atan2(
            Arrays.stream(stamps).mapToDouble(angle).map(Math::sin).sum(),
            Arrays.stream(stamps).mapToDouble(angle).map(Math::cos).sum());
    long nearest =
        Arrays.stream(stamps)
            .boxed()
            .max(Comparator.comparingDouble(stamp -> Math.cos(angle.applyAsDouble(stamp) - mean)))
            .orElseThrow();
    return Math.floorMod(nearest, step);
  }
}
