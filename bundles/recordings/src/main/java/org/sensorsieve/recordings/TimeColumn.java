package org.sensorsieve.recordings;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/**
 * Turns the time cells of a row into seconds.
 *
 * @param column the column of numbers or stamps
 * @param dateColumn the column of dates that goes with a time of day, or -1
 * @param unit the seconds in one count, or NaN for stamps
 * @param dateOrder how to read a date such as 01/02/03
 */
record TimeColumn(Columns columns, int column, int dateColumn, double unit, String dateOrder) {
  private static final double DAY = 86_400;
  private static final double SPREADSHEET_1970 = 25_569;
  private static final double SPREADSHEET_2100 = 73_051;
  private static final double LATEST = 2.5e11;

  /** The best of some time columns: the user's, else the one that tells most rows apart. */
  static Optional<TimeColumn> among(Columns columns, int[] candidates) throws IOException {
    int column = columns.statedTime();
    if (column < 0 && candidates.length > 0) {
      column = candidates[0];
      for (int i = 1; i < candidates.length; i++) {
        column =
            columns.distinct(candidates[i]) > columns.distinct(column) ? candidates[i] : column;
      }
    }
    if (column < 0) {
      return Optional.empty();
    }
    if (columns.kind(column) == CellKind.NUMBER) {
      return Optional.of(new TimeColumn(columns, column, -1, unit(columns, column), ""));
    }
    int[] dates =
        columns.where(c -> holds(columns, c, s -> s.hasDate() && Double.isNaN(s.seconds())));
    int[] clocks = columns.where(c -> holds(columns, c, s -> !s.hasDate()));
    boolean split =
        dates.length > 0 && clocks.length > 0 && (column == dates[0] || column == clocks[0]);
    int dated = split ? dates[0] : column;
    return Optional.of(
        new TimeColumn(
            columns,
            split ? clocks[0] : column,
            split ? dated : -1,
            Double.NaN,
            DateOrder.of(columns, dated)));
  }

  private static boolean holds(Columns columns, int column, Predicate<Stamp> test) {
    return columns.kind(column) == CellKind.STAMP
        && columns.table().sample().stream()
            .flatMap(line -> Stamp.parse(line.cell(column)).stream())
            .allMatch(test);
  }

  private static double unit(Columns columns, int column) {
    Input input = columns.input();
    OptionalDouble unit = input.options().timeUnit();
    long namesLine = columns.table().names().map(Line::number).orElse(0L);
    unit = unit.isPresent() ? unit : TimeUnits.seconds(columns.name(column));
    for (Line line : columns.table().header()) {
      if (unit.isEmpty() && line.number() > namesLine && line.cell(column).length() <= 14) {
        unit = TimeUnits.seconds(line.cell(column));
      }
    }
    double[] times = Arrays.stream(columns.values(column)).sorted().distinct().toArray();
    if (unit.isPresent() || times.length < 2) {
      return unit.orElse(1);
    }
    double middle = times[times.length / 2];
    if (middle > 1e11) {
      // Only one unit makes such a count since 1970 a date of our age.
      return middle > 1e17 ? 1e-9 : middle > 1e14 ? 1e-6 : 1e-3;
    }
    double step = (times[times.length - 1] - times[0]) / (times.length - 1);
    if (middle > SPREADSHEET_1970
        && middle < SPREADSHEET_2100
        && (step < 1e-5 || isWholeSeconds(step))) {
      throw input.error(
          columns.table().sample().get(0).number(),
          "The times in "
              + columns.label(column)
              + " could be seconds or a spreadsheet's days. Give --time-unit s or --time-unit d.");
    }
    boolean whole = middle < 1e9 && Arrays.stream(times).allMatch(t -> t == Math.rint(t));
    if (whole && input.options().rate().isPresent()) {
      double implied = 1 / (input.options().rate().getAsDouble() * step);
      double power = Math.pow(1000, Math.rint(Math.log10(implied) / 3));
      return Math.abs(implied / power - 1) < 0.1 ? power : 1;
    }
    if (whole
        || !(ColumnNames.isTime(columns.name(column))
            || ColumnNames.mayBeTime(columns.name(column)))) {
      input.warn(
          "The numbers in "
              + columns.label(column)
              + " are taken for times in seconds. If they are not, give --time-unit or --time-column.");
    }
    return 1;
  }

  /** Whether a step, read as days, is a whole number of seconds, but is no round step itself. */
  private static boolean isWholeSeconds(double step) {
    double seconds = step * DAY;
    double thousandths = step * 1000;
    return step < 0.05
        && Math.abs(seconds - Math.rint(seconds)) < 1e-3 * Math.min(seconds, 10)
        && Math.abs(thousandths * 10 - Math.rint(thousandths * 10)) > 1e-3;
  }

  /** The time of the cursor's row, or NaN. */
  double seconds(Rows row) {
    return Double.isNaN(unit)
        ? stamped(row.cell(column), dateColumn < 0 ? "" : row.cell(dateColumn))
        : counted(row.number(column, columns.numbers()));
  }

  double seconds(Line line) {
    return Double.isNaN(unit)
        ? stamped(line.cell(column), dateColumn < 0 ? "" : line.cell(dateColumn))
        : counted(columns.numbers().parse(line.cell(column)));
  }

  private double counted(double count) {
    double since1970 = unit == DAY && count > SPREADSHEET_1970 ? count - SPREADSHEET_1970 : count;
    return Math.abs(since1970 * unit) < LATEST ? since1970 * unit : Double.NaN;
  }

  private double stamped(String cell, String date) {
    return dateColumn < 0 ? epoch(cell) : epoch(cell) + epoch(date);
  }

  private double epoch(String cell) {
    Optional<Stamp> stamp = Stamp.parse(cell);
    return stamp.isPresent() ? stamp.get().epoch(dateOrder) : Double.NaN;
  }

  /** The seconds after which a clock without a date starts again, or NaN. */
  double cycle() {
    String first = columns.table().sample().get(0).cell(column);
    if (!Double.isNaN(unit)
        || dateColumn >= 0
        || Stamp.parse(first).map(Stamp::hasDate).orElse(true)) {
      return Double.NaN;
    }
    return first.matches("\\d+:\\d+[.,]\\d+") ? 3600 : DAY;
  }

  /** Why a row has no time. */
  String problem(Rows row) {
    String date = dateColumn < 0 ? "" : row.cell(dateColumn) + " ";
    return Input.quote(date + row.cell(column))
        + " in "
        + columns.label(column)
        + " is not a time like those above it. Mend it, or give --time-column none with --rate.";
  }

  /** An instant, to the microsecond that a count of seconds since 1970 can hold. */
  static Instant instant(double seconds) {
    long micros = Math.round(seconds * 1e6);
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
  }
}
