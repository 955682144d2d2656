package org.sensorsieve.recordings.time;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.TimeUnits;

/**
 * How a clock that writes numbers counts.
 *
 * @param unit the seconds in one count
 * @param zero the count at the start of 1970, or 0 for a clock that starts with a run
 * @param local whether it shows the time on the wall, as a count of days does
 */
public record Counting(double unit, double zero, boolean local) {
  private static final Counting SECONDS = new Counting(1, 0, false);
  private static final Counting SPREADSHEET = new Counting(Epochs.DAY, 25_569, true);
  private static final Counting MATLAB = new Counting(Epochs.DAY, 719_529, true);
  private static final Counting JULIAN = new Counting(Epochs.DAY, 2_440_587.5, false);
  private static final Counting MODIFIED_JULIAN = new Counting(Epochs.DAY, 40_587, false);

  /** No two of these give a date of our age for one count. The last are of .NET and Windows. */
  private static final List<Counting> CALENDARS =
      List.of(
          SPREADSHEET,
          MATLAB,
          JULIAN,
          SECONDS,
          new Counting(1e-3, 0, false),
          new Counting(1e-6, 0, false),
          new Counting(1e-9, 0, false),
          new Counting(1, -Epochs.LABVIEW, false),
          new Counting(1e-3, -Epochs.LABVIEW * 1e3, false),
          new Counting(1e-7, 621_355_968e9, true),
          new Counting(1e-7, 116_444_736e9, false));

  /** Our age: 1991 to 2049. */
  private static final double EARLIEST = 6.63e8;

  private static final double LATEST = 2.5e9;

  /** No structure is logged at over 100 kHz by a clock that has run for half a day. */
  private static final double FINEST_SECONDS = 1e-5;

  private static final double[] UNITS = {1, 1e-3, 1e-6, 1e-9, 60, 3600, Epochs.DAY};
  private static final Pattern SINCE = Pattern.compile("(\\p{L}+) since ([^\\])]+)");

  /**
   * What is known of a series of counts.
   *
   * @param label how to point at it in a message
   * @param line of its first count
   * @param texts that may state the unit, the name first
   * @param counts the first ones, all finite
   * @param rate the rate that the file states, or NaN
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and only read.
  public record Evidence(
      String label, long line, List<String> texts, double[] counts, double rate) {}

  /** Seconds since 1970 or since the run began; NaN if the count is no time. */
  public double seconds(double count) {
    return Epochs.checked((count - zero) * unit);
  }

  /** A single count, such as a start time: a date if any calendar makes it one, else seconds. */
  public static Counting ofOne(double count) {
    return calendar(count, Double.NaN).orElse(SECONDS);
  }

  static boolean isDate(double count) {
    return calendar(count, Double.NaN).isPresent();
  }

  /**
   * The stated unit; else the one that gives a date or a known rate; else seconds, or a refusal.
   */
  public static Counting of(Input input, Evidence evidence) {
    double[] counts = Arrays.stream(evidence.counts()).sorted().distinct().toArray();
    double middle = counts.length == 0 ? 0 : counts[counts.length / 2];
    OptionalDouble given = input.options().timeUnit();
    for (String text : evidence.texts()) {
      Matcher since = SINCE.matcher(text);
      if (given.isEmpty() && since.find()) {
        OptionalDouble unit = TimeUnits.seconds(since.group(1));
        Optional<Stamp> zero = Stamp.parse(since.group(2).strip());
        if (unit.isPresent() && zero.isPresent()) {
          return new Counting(
              unit.getAsDouble(), -zero.get().epoch("ymd") / unit.getAsDouble(), false);
        }
      }
    }
    String name = SensorNames.key(evidence.texts().get(0));
    if (given.isEmpty() && name.equals("mjd")) {
      return MODIFIED_JULIAN;
    }
    OptionalDouble unit =
        given.isPresent()
            ? given
            : evidence.texts().stream()
                .map(TimeUnits::seconds)
                .flatMapToDouble(OptionalDouble::stream)
                .findFirst();
    if (unit.isPresent()) {
      return inUnit(middle, unit.getAsDouble());
    }
    if (middle > 1e11) {
      return calendar(middle, Double.NaN)
          .orElse(new Counting(middle > 1e17 ? 1e-9 : middle > 1e14 ? 1e-6 : 1e-3, 0, false));
    }
    return counts.length < 2 ? inUnit(middle, 1) : unstated(input, evidence, counts, middle);
  }

  private static Counting unstated(Input input, Evidence evidence, double[] counts, double middle) {
    double step = usualStep(counts);
    double known = input.options().rate().orElse(evidence.rate());
    double rate = Double.isNaN(known) ? input.options().expectedRate().orElse(Double.NaN) : known;
    // Rows may share their times: whole seconds at 1 kHz are not milliseconds.
    double rowsPerStep = (double) evidence.counts().length / counts.length;
    if (Math.abs(Math.log(rate * step / rowsPerStep)) < 0.3 && rowsPerStep > 1.5) {
      return inUnit(middle, 1);
    }
    for (double unit : UNITS) {
      if (Math.abs(rate * step * unit - 1) < 0.1 && (unit < 60 || step != Math.rint(step))) {
        if (unit != 1 && Double.isNaN(known)) {
          input.warn(
              "The times in "
                  + evidence.label()
                  + " have no unit. The one that gives the model's "
                  + SampleBeat.hertz(rate)
                  + " is taken. If it is wrong, give --time-unit.");
        }
        return inUnit(middle, unit);
      }
    }
    Optional<Counting> days = calendar(middle, Epochs.DAY);
    String name = evidence.texts().get(0);
    if (days.isPresent()
        && (step < FINEST_SECONDS
            || isWholeSeconds(step)
            || (!isSteady(counts, step) && areWholeHours(counts))
            || SensorNames.key(name).contains("date"))) {
      if (step >= FINEST_SECONDS
          && days.get().equals(SPREADSHEET)
          && !SensorNames.key(name).contains("date")) {
        throw ambiguous(input, evidence, "a spreadsheet's days", "d");
      }
      input.warn(
          "The times in "
              + evidence.label()
              + " are taken for days, as MATLAB and spreadsheets count them. If they are not, give --time-unit.");
      return days.get();
    }
    boolean minutes = step > 59 && Math.abs(Math.IEEEremainder(step, 60)) < 1;
    Optional<Counting> dated = calendar(middle, 1);
    if (dated.isPresent()) {
      if (step >= 500 && !minutes && isSteady(counts, step)) {
        throw ambiguous(input, evidence, "microseconds since the logger started", "us");
      }
      return dated.get();
    }
    boolean wholeFromZero =
        Math.abs(counts[0]) < 1.5 * step && Math.abs(step / Math.rint(step) - 1) < 0.005;
    if (step > 1.01 && !minutes && !wholeFromZero) {
      throw ambiguous(input, evidence, "a finer unit since the logger started", "ms or us");
    }
    if (step > 0.99 || !(ColumnNames.isTime(name) || ColumnNames.mayBeTime(name))) {
      input.warn(
          "The numbers in "
              + evidence.label()
              + " are taken for times in seconds. If they are not, give --time-unit or --time-column.");
    }
    return SECONDS;
  }

  private static InputException ambiguous(
      Input input, Evidence evidence, String other, String unit) {
    return input.error(
        evidence.line(),
        "The times in "
            + evidence.label()
            + " could be seconds or "
            + other
            + ". Give --time-unit s or --time-unit "
            + unit
            + ".");
  }

  private static Counting inUnit(double count, double unit) {
    return calendar(count, unit).orElse(new Counting(unit, 0, false));
  }

  /** The calendar, of a unit or of any if that is NaN, by which a count is a date of our age. */
  private static Optional<Counting> calendar(double count, double unit) {
    return CALENDARS.stream()
        .filter(
            c ->
                (Double.isNaN(unit) || c.unit == unit)
                    && c.seconds(count) >= EARLIEST
                    && c.seconds(count) < LATEST)
        .findFirst();
  }

  /** The mean step between ascending counts, without the gaps. */
  private static double usualStep(double[] counts) {
    double[] steps = SampleBeat.steps(counts);
    Arrays.sort(steps);
    double median = steps[(steps.length - 1) / 2];
    return Arrays.stream(steps).filter(step -> step <= 2.5 * median).average().orElse(median);
  }

  private static boolean isSteady(double[] counts, double usual) {
    return Arrays.stream(SampleBeat.steps(counts))
            .filter(step -> Math.abs(step / usual - 1) < 0.02)
            .count()
        > 0.8 * counts.length;
  }

  /** Whether most steps, read as days, are whole hours, as those of a changing schedule are. */
  private static boolean areWholeHours(double[] counts) {
    return Arrays.stream(SampleBeat.steps(counts))
            .filter(step -> step > 0.04 && Math.abs(Math.IEEEremainder(24 * step, 1)) < 0.01)
            .count()
        > 0.8 * counts.length;
  }

  /** Whether a step, read as days, is a whole number of seconds, but is no round step itself. */
  private static boolean isWholeSeconds(double step) {
    double seconds = step * Epochs.DAY;
    double tenThousandths = step * 10_000;
    return step < 0.05
        && Math.abs(seconds - Math.rint(seconds)) < 1e-3 * Math.min(seconds, 10)
        && Math.abs(tenThousandths - Math.rint(tenThousandths)) > 1e-3;
  }
}
