package org.sensorsieve.recordings.time;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sensorsieve.recordings.input.ColumnNames;

/** Tells a column of times or of row numbers from a sensor, by its name and its first numbers. */
public final class TimeLooks {
  public static final int FEWEST_FOR_PATTERN = 8;

  private static final int FEWEST_FOR_STRICT = 200;
  private static final double JITTERY = 0.6;
  private static final double STRICT = 0.001;

  private TimeLooks() {}

  /** Whether the values of a column named such as "t" go on evenly, if only now and then. */
  public static boolean ticks(double[] values) {
    return SampleBeat.isEven(values, JITTERY)
        || SampleBeat.isEven(
            IntStream.range(0, values.length)
                .filter(i -> i == 0 || values[i] != values[i - 1])
                .mapToDouble(i -> values[i])
                .toArray(),
            STRICT);
  }

  /** Whether a column without a telling name rises like a clock. The first may jitter. */
  public static boolean isClock(double[] values, boolean first) {
    return values.length >= (first ? FEWEST_FOR_PATTERN : FEWEST_FOR_STRICT)
        && SampleBeat.isEven(values, first ? JITTERY : STRICT);
  }

  /** Whether values rise, however unevenly, and are dates of our age by some calendar. */
  public static boolean areDates(double[] values) {
    long rises = Arrays.stream(SampleBeat.steps(values)).filter(step -> step > 0).count();
    return values.length >= FEWEST_FOR_PATTERN
        && rises >= 0.99 * (values.length - 1)
        && Counting.isDate(values[0])
        && Counting.isDate(values[values.length - 1]);
  }

  /** Whether a column counts rows, by its name or because it goes up in ones. */
  public static boolean isCounter(String name, double[] counts) {
    int ones = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != Math.rint(counts[i])) {
        return false;
      }
      ones +=
          i > 0
                  && Math.abs(counts[i] - counts[i - 1]) == 1
                  && (i == 1 || counts[i] != counts[i - 2])
              ? 1
              : 0;
    }
    return ColumnNames.isCounter(name)
        || (counts.length >= FEWEST_FOR_PATTERN && ones >= 0.95 * (counts.length - 1));
  }
}
