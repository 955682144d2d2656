package org.sensorsieve.recordings.time;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.TimeUnits;

/**
 * Columns of numbers that each hold a field of the time: all of it, from the year down, or what a
 * coarser column of times leaves out, such as the milliseconds.
 *
 * @param columns in the order of the fields
 */
public record TimeFields(Map<Field, Integer> columns) {
  public static final TimeFields NONE = new TimeFields(Map.of());

  private static final int FEWEST_ALONE = 3;
  private static final int YEAR_TO_MINUTE = 5;

  /** Names that a sensor may have as well. */
  private static final Pattern SHORT = Pattern.compile("h|m|mm|min|s|ms|us|ns");

  /** A field has a size, and is what a time lacks that is given only to the size above. */
  enum Field {
    DATE("date|datum|yyyymmdd", 19_700_101, 22_000_000, Double.POSITIVE_INFINITY, Epochs.DAY),
    YEAR("year|yr|yy|yyyy|jahr|année", 0, 2200, Double.POSITIVE_INFINITY, 3e7),
    MONTH("month|mon?|mm|monat|mois", 1, 13, 3e7, 3e6),
    DAY("day|dd?|dy|day of month|tag|jour", 1, 32, 3e6, Epochs.DAY),
    DAY_OF_YEAR("day|doy|jday|day of year|julian day", 1, 367, 3e7, Epochs.DAY),
    HOUR("hour|hh?|hr|stunde|heure", 0, 25, Epochs.DAY, 3600),
    HOUR_MINUTE("hhmm|hour[ /]?min(ute)?|hr ?min|time|zeit|uhrzeit", 0, 2401, Epochs.DAY, 60),
    CLOCK("hhmmss|time|zeit|uhrzeit", 0, 240_001, Epochs.DAY, 1),
    MINUTE("minutes?|min|mm?|mi|mn", 0, 60, 3600, 60),
    SECOND("seconds?|secs?|ss?|sekunde", 0, 61, 60, 1),
    MILLISECOND("(time ?)?(milli ?(s|secs?|seconds?|sekunden?|tm)?|ms|msecs?)", 0, 1000, 1, 1e-3),
    MICROSECOND("(time ?)?(micro ?(s|secs?|seconds?)|[uμ]s|usecs?)", 0, 1e6, 1, 1e-6),
    NANOSECOND("(time ?)?(nano ?(s|secs?|seconds?)|ns|nsecs?)", 0, 1e9, 1, 1e-9),
    FRACTION("frac(tion)?|sub ?sec(ond)?s?", 0, 1, 1, 0);

    private final String names;
    private final double low;
    private final double high;
    private final double above;
    private final double size;

    Field(String names, double low, double high, double above, double size) {
      this.names = names;
      this.low = low;
      this.high = high;
      this.above = above;
      this.size = size;
    }

    boolean holds(double value) {
      boolean packed = this == HOUR_MINUTE || this == CLOCK;
      return value >= low
          && value < high
          && (!packed || value % 100 < 60)
          && (value == Math.rint(value) || size <= 1);
    }

    /** A few values may be wrong: they are dealt with on reading. */
    boolean fits(double[] values) {
      long wrong = Arrays.stream(values).filter(value -> !holds(value)).count();
      return values.length > 2 * wrong && SizeLimits.isRare(wrong, values.length);
    }
  }

  /**
   * Finds the fields that make a time finer.
   *
   * @param values the first finite values of a column; none for one that is not numeric
   * @param coarse the first times of the column that they go with; none if there is none
   */
  public static TimeFields of(List<String> names, IntFunction<double[]> values, double[] coarse) {
    double resolution =
        coarse.length == 0
            ? Double.POSITIVE_INFINITY
            : DoubleStream.of(Epochs.DAY, 3600, 60, 1)
                .filter(size -> Arrays.stream(coarse).allMatch(time -> time % size == 0))
                .findFirst()
                .orElse(0);
    boolean shared = coarse.length == 0 || Arrays.stream(coarse).distinct().count() < coarse.length;
    List<String> keys =
        names.stream()
            .map(name -> SensorNames.key(Input.shorten(name)).replaceFirst("^#", ""))
            .toList();
    Map<Field, Integer> found = new EnumMap<>(Field.class);
    for (Field field : Field.values()) {
      // Whole hours may be all that the first rows show of a clock with seconds.
      boolean next =
          (found.isEmpty() && coarse.length > 0)
              ? field.above <= resolution
              : field.above == resolution || (found.isEmpty() && field == Field.HOUR);
      Pattern named = Pattern.compile(field.names);
      for (int c = 0; next && c < keys.size() && !found.containsKey(field); c++) {
        String key = keys.get(c);
        if (named.matcher(key).matches()
            && !found.containsValue(c)
            && (shared || !SHORT.matcher(key).matches())
            && field.fits(values.apply(c))
            && (field != Field.HOUR_MINUTE || key.matches("h.*") || coversADay(values.apply(c)))) {
          found.put(field, c);
          resolution = field.size;
        }
      }
    }
    if (coarse.length > 0) {
      return new TimeFields(found);
    }
    boolean whole =
        resolution <= Epochs.DAY
            && found.size() >= (found.containsKey(Field.DATE) ? 2 : FEWEST_ALONE);
    return whole ? new TimeFields(found) : unnamed(names, values);
  }

  /** The fraction of a second that goes with a column of whole seconds, if there is one. */
  public static TimeFields ofSeconds(
      List<String> names, IntFunction<double[]> values, int seconds) {
    if (TimeUnits.seconds(names.get(seconds)).orElse(1) != 1) {
      return NONE;
    }
    TimeFields found =
        of(names, c -> c == seconds ? new double[0] : values.apply(c), values.apply(seconds));
    return found.columns.keySet().stream().allMatch(field -> field.above == 1) ? found : NONE;
  }

  /** A "time" of 1407 is 14:07 if the column comes near 2400 and never passes it, else 00:14:07. */
  private static boolean coversADay(double[] values) {
    return Arrays.stream(values).anyMatch(value -> value >= 2300);
  }

  /** The first columns of a table without names, if they go from the year down. */
  private static TimeFields unnamed(List<String> names, IntFunction<double[]> values) {
    Map<Field, Integer> found = new EnumMap<>(Field.class);
    for (Field field :
        List.of(Field.YEAR, Field.MONTH, Field.DAY, Field.HOUR, Field.MINUTE, Field.SECOND)) {
      int c = found.size();
      if (c == names.size()
          || !names.get(c).isEmpty()
          || !field.fits(values.apply(c))
          || (field == Field.YEAR && values.apply(c)[0] < 1980)
          || (field == Field.SECOND && !runsThroughAMinute(values.apply(c)))) {
        break;
      }
      found.put(field, c);
    }
    return found.size() >= YEAR_TO_MINUTE ? new TimeFields(found) : NONE;
  }

  /** Unlike a sensor that reads from 0 to 60, seconds go one way but for their leap each minute. */
  private static boolean runsThroughAMinute(double[] seconds) {
    double[] steps =
        Arrays.stream(SampleBeat.steps(seconds)).filter(step -> Math.abs(step) < 30).toArray();
    return Arrays.stream(steps).allMatch(step -> step >= 0)
        || Arrays.stream(steps).allMatch(step -> step <= 0);
  }

  public boolean isEmpty() {
    return columns.isEmpty();
  }

  public boolean uses(int column) {
    return columns.containsValue(column);
  }

  /** Whether the fields tell the date themselves. */
  public boolean hasDate() {
    return columns.containsKey(Field.DATE) || columns.containsKey(Field.YEAR);
  }

  /** The sum of a row's fields, or NaN if one is impossible. */
  public double seconds(IntToDoubleFunction row) {
    int year = 1970;
    int month = 1;
    int day = 1;
    double seconds = 0;
    for (Map.Entry<Field, Integer> entry : columns.entrySet()) {
      Field field = entry.getKey();
      double value = row.applyAsDouble(entry.getValue());
      int whole = (int) value;
      if (!field.holds(value)) {
        return Double.NaN;
      }
      switch (field) {
        case DATE -> {
          year = whole / 10_000;
          month = whole / 100 % 100;
          day = whole % 100;
        }
        case YEAR -> year = whole;
        case MONTH -> month = whole;
        case DAY -> day = whole;
        case DAY_OF_YEAR -> seconds += (value - 1) * Epochs.DAY;
        case HOUR_MINUTE -> seconds += Math.floor(value / 100) * 3600 + value % 100 * 60;
        case CLOCK ->
            seconds +=
                Math.floor(value / 10_000) * 3600
                    + Math.floor(value / 100) % 100 * 60
                    + value % 100;
        case FRACTION -> seconds += value;
        default -> seconds += value * field.size;
      }
    }
    return Stamp.day(year, month, day) * Epochs.DAY + seconds;
  }
}
