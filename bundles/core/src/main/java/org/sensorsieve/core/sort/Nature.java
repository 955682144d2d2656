package org.sensorsieve.core.sort;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.signal.Samples;

/** What a tag is, as its values show. Names play no part. */
public enum Nature {
  /** A sensor that swings about a level of no interest. */
  VIBRATION("a vibration sensor"),
  /** A sensor whose level is the measurement. */
  SLOW("a slow sensor"),
  COUNTER("a counter"),
  HEARTBEAT("a heartbeat"),
  SETPOINT("a setpoint"),
  STATE("a state"),
  /** It has not changed, so it may yet turn out to be any of the others. */
  CONSTANT("constant");

  /**
   * Below the first rate, in Hz, no mode of a structure shows; above the second, tags are logged
   * for their motion.
   */
  private static final double SLOWEST_VIBRATION = 0.2;

  /** In Hz. Faster tags are taken for vibration. */
  public static final double FASTEST_LEVEL = 2.5;

  /** Between them, a vibration swings back to this correlation within so many samples. */
  private static final double SWING_BACK = -0.3;

  private static final int HALF_PERIOD = 16;

  /** In fewer samples, plain noise swings back that far by chance. */
  private static final int FEWEST_TO_SWING = 128;

  /** So many changes in one rhythm or direction are no chance. */
  private static final int FEWEST_BEATS = 6;

  /** Seconds. What switches on a slower rhythm is a plant on a timetable. */
  private static final double SLOWEST_BEAT = 600;

  /** A warming sensor also rises for a while, so a count in fractions must rise for longer. */
  private static final int FEWEST_FRACTIONAL_RISES = 500;

  /**
   * A setting holds for so many samples on average, and moves by this share of its range at once.
   */
  private static final double HELD = 5;

  private static final double LEAP = 0.125;

  /** The codes of a state are whole numbers up to this. */
  private static final int HIGHEST_CODE = 8;

  /** Bounds the rows that a few far-flung stamps would make. */
  private static final int MOST_ROWS = 4096;

  private final String words;

  Nature(String words) {
    this.words = words;
  }

  /** Such as "a counter". */
  public String words() {
    return words;
  }

  /** Whether it can be faulty. */
  public boolean sensor() {
    return this == VIBRATION || this == SLOW;
  }

  /** Whether it is a known cause of what slow sensors read. */
  public boolean input() {
    return this == SETPOINT || this == STATE;
  }

  /** Of evenly spaced samples at the tag's own rate, with NaN where one is missing. */
  public static Nature of(double[] samples, double rate) {
    double[] values = Arrays.stream(samples).filter(Double::isFinite).toArray();
    int[] changes =
        IntStream.range(1, values.length).filter(t -> values[t] != values[t - 1]).toArray();
    if (changes.length == 0) {
      return CONSTANT;
    }
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double span = range.getMax() - range.getMin();
    double[] steps = Arrays.stream(changes).mapToDouble(t -> values[t] - values[t - 1]).toArray();
    double[] runs =
        IntStream.range(1, changes.length).mapToDouble(k -> changes[k] - changes[k - 1]).toArray();
    boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    boolean twoValued = Arrays.stream(steps).allMatch(step -> Math.abs(step) == span);
    if (twoValued && regular(runs) && Samples.median(runs) <= Math.max(1, SLOWEST_BEAT * rate)) {
      return HEARTBEAT;
    } else if (counts(steps, span, whole) || totals(values, changes)) {
      return COUNTER;
    }
    boolean held =
        values.length >= HELD * changes.length
            && 4 * Arrays.stream(runs).filter(run -> run == 1).count() <= runs.length
            && Samples.median(Arrays.stream(steps).map(Math::abs).toArray()) >= LEAP * span;
    if (whole && range.getMin() >= 0 && range.getMax() <= (held ? HIGHEST_CODE : 1)) {
      return STATE;
    } else if (held || commands(values, changes, steps, span)) {
      return SETPOINT;
    }
    return rate > FASTEST_LEVEL
            || (rate >= SLOWEST_VIBRATION && values.length >= FEWEST_TO_SWING && swings(values))
        ? VIBRATION
        : SLOW;
  }

  /**
   * Of good values with their stamps in rising order, as the last rows of a cadence's grid show
   * them.
   */
  public static Nature of(long[] stamps, double[] values, Cadence cadence) {
    long last = stamps[stamps.length - 1];
    // Not from the very first value, which may be of any age.
    long rows =
        Math.min(MOST_ROWS, (last - stamps[Math.min(1, stamps.length - 1)]) / cadence.step());
    LevelGrid grid = new LevelGrid(1, cadence, last - rows * cadence.step());
    IntStream.range(0, stamps.length).forEach(t -> grid.add(0, stamps[t], values[t]));
    return of(grid.cut((int) rows + 1).channel(0), cadence.rate());
  }

  /** The kind of model for the channels of one rate: that of most of their sensors. */
  public static ModelKind kindOf(List<Nature> natures, double rate) {
    int lead = Collections.frequency(natures, VIBRATION) - Collections.frequency(natures, SLOW);
    return lead > 0 || (lead == 0 && rate > FASTEST_LEVEL) ? ModelKind.VIBRATION : ModelKind.SLOW;
  }

  private static boolean regular(double[] runs) {
    double usual = Samples.median(runs);
    return runs.length >= FEWEST_BEATS
        && 10 * Arrays.stream(runs).filter(run -> Math.abs(run - usual) > usual / 4).count()
            <= runs.length;
  }

  /** It only rises, or only falls, but for a wrap or a reset, which undoes many steps at once. */
  private static boolean counts(double[] steps, double span, boolean whole) {
    double usual = Samples.median(steps);
    double[] back = Arrays.stream(steps).filter(step -> step * usual <= 0).toArray();
    return steps.length - back.length >= (whole ? FEWEST_BEATS : FEWEST_FRACTIONAL_RISES)
        && Arrays.stream(back)
            .allMatch(step -> Math.abs(step) > Math.max(2 * Math.abs(usual), LEAP * span));
  }

  /** A day's or a batch's total, as of rain, rises in several steps and falls only to nought. */
  private static boolean totals(double[] values, int[] changes) {
    int[] falls = Arrays.stream(changes).filter(t -> values[t] < values[t - 1]).toArray();
    return falls.length > 0
        && Arrays.stream(falls).allMatch(t -> values[t] == 0)
        && changes.length - falls.length >= FEWEST_BEATS + 2 * falls.length;
  }

  /**
   * A controller's output ramps at times. But for the most part it rests on a few values that it
   * comes back to, as a frozen sensor does not, and it leaps between them, as a coarse one does
   * not.
   */
  private static boolean commands(double[] values, int[] changes, double[] steps, double span) {
    List<IntSummaryStatistics> habits =
        IntStream.range(1, changes.length)
            .filter(k -> changes[k] - changes[k - 1] >= HELD)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    k -> values[changes[k - 1]],
                    Collectors.summarizingInt(k -> changes[k] - changes[k - 1])))
            .values()
            .stream()
            .filter(runs -> runs.getCount() > 2)
            .toList();
    double leaping =
        Arrays.stream(steps).map(s -> Math.abs(s) >= LEAP * span ? s * s : -s * s).sum();
    return habits.size() > 2
        && 4 * habits.stream().mapToLong(IntSummaryStatistics::getSum).sum() > 3L * values.length
        && leaping > 0;
  }

  private static boolean swings(double[] values) {
    double[] level = Samples.smoothed(values, 32 * HALF_PERIOD);
    double[] motion = Samples.difference(values, level);
    IntToDoubleFunction product =
        lag ->
            IntStream.range(lag, motion.length).mapToDouble(t -> motion[t] * motion[t - lag]).sum();
    double power = product.applyAsDouble(0);
    return IntStream.rangeClosed(1, HALF_PERIOD)
        .anyMatch(lag -> product.applyAsDouble(lag) < SWING_BACK * power);
  }
}
