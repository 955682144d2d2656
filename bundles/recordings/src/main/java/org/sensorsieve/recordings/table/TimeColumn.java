package org.sensorsieve.recordings.table;

import java.io.IOException;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.time.Counting;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.Stamp;
import org.sensorsieve.recordings.time.TimeFields;

/**
 * Turns the time cells of a row into seconds: a count or a stamp, perhaps with a date in another
 * column, and perhaps with fields in columns of their own.
 *
 * @param column of the counts or stamps, or of the first field if the fields are all there is
 * @param dateColumn the column of dates that goes with a time of day, or -1
 * @param dateOrder how to read a date such as 01/02/03
 * @param local whether the times are those on a wall
 */
public record TimeColumn(
    Columns columns,
    int column,
    int dateColumn,
    Optional<Counting> counting,
    TimeFields fields,
    String dateOrder,
    boolean local) {
  /** A cell under the name that is longer than this is no unit. */
  private static final int LONGEST_UNIT = 14;

  /**
   * The best of some time columns: the user's, else the one that tells most rows apart.
   *
   * @param statedRate the header's, or NaN
   */
  public static Optional<TimeColumn> among(Columns columns, int[] candidates, double statedRate)
      throws IOException {
    int column = columns.statedTime();
    TimeFields fields = columns.fields();
    if (!fields.isEmpty() && columns.coarseTime() < 0 && (column < 0 || fields.uses(column))) {
      return Optional.of(
          new TimeColumn(
              columns,
              Collections.min(fields.columns().values()),
              -1,
              Optional.empty(),
              fields,
              "",
              true));
    }
    if (column < 0 && candidates.length == 0) {
      return Optional.empty();
    }
    if (column < 0) {
      column = fields.isEmpty() ? columns.mostTelling(candidates) : columns.coarseTime();
    }
    fields = column == columns.coarseTime() ? fields : TimeFields.NONE;
    if (columns.kind(column) == CellKind.NUMBER) {
      Counting counting =
          fields.isEmpty()
              ? counting(columns, column, statedRate)
              : Counting.ofOne(columns.values(column)[0]);
      return Optional.of(
          new TimeColumn(columns, column, -1, Optional.of(counting), fields, "", counting.local()));
    }
    int[] dates =
        columns.where(c -> holds(columns, c, s -> s.hasDate() && Double.isNaN(s.seconds())));
    int[] clocks = columns.where(c -> holds(columns, c, s -> !s.hasDate()));
    boolean split =
        dates.length > 0 && clocks.length > 0 && (column == dates[0] || column == clocks[0]);
    int dated = split ? dates[0] : column;
    int clock = split ? clocks[0] : column;
    Optional<ZoneOffset> offset = columns.stamps(clock).findFirst().flatMap(Stamp::offset);
    offset.ifPresent(columns.input()::stampedIn);
    return Optional.of(
        new TimeColumn(
            columns,
            clock,
            split ? dated : -1,
            Optional.empty(),
            fields,
            DateOrder.of(columns, dated),
            offset.isEmpty()));
  }

  private static boolean holds(Columns columns, int column, Predicate<Stamp> test) {
    return columns.kind(column) == CellKind.STAMP && columns.stamps(column).allMatch(test);
  }

  private static Counting counting(Columns columns, int column, double statedRate) {
    Table table = columns.table();
    long namesLine = table.names().map(Line::number).orElse(0L);
    Stream<String> below =
        table.header().stream()
            .filter(line -> line.number() > namesLine)
            .map(line -> line.cell(column))
            .filter(cell -> cell.length() <= LONGEST_UNIT || cell.contains(" since "));
    List<String> texts = Stream.concat(Stream.of(columns.name(column)), below).toList();
    return Counting.of(
        columns.input(),
        new Counting.Evidence(
            columns.label(column),
            table.sample().get(0).number(),
            texts,
            columns.values(column),
            statedRate));
  }

  /** The same kind of time in another column. */
  public TimeColumn in(int other) {
    return new TimeColumn(columns, other, -1, counting, TimeFields.NONE, dateOrder, local);
  }

  /** The time of a row, or NaN. */
  public double seconds(RowCells row) {
    double rest = fields.isEmpty() ? 0 : fields.seconds(c -> row.number(c, columns.numbers()));
    if (counting.isPresent()) {
      return counting.get().seconds(row.number(column, columns.numbers())) + rest;
    }
    if (fields.uses(column)) {
      return rest;
    }
    return epoch(row.cell(column)) + (dateColumn < 0 ? 0 : epoch(row.cell(dateColumn))) + rest;
  }

  private double epoch(String cell) {
    Optional<Stamp> stamp = Stamp.parse(cell);
    return stamp.isPresent() ? stamp.get().epoch(dateOrder) : Double.NaN;
  }

  /** The seconds after which a clock without a date starts again, or NaN. */
  public double cycle() {
    if (fields.uses(column)) {
      return fields.hasDate() ? Double.NaN : Epochs.DAY;
    }
    String first = columns.table().sample().get(0).cell(column);
    if (counting.isPresent()
        || dateColumn >= 0
        || Stamp.parse(first).map(Stamp::hasDate).orElse(true)) {
      return Double.NaN;
    }
    return first.matches("\\d+:\\d+[.,]\\d+") ? 3600 : Epochs.DAY;
  }

  /** Why a row has no time. */
  String problem(RowCells row) {
    Stream<Integer> used =
        Stream.concat(Stream.of(dateColumn, column), fields.columns().values().stream());
    return Input.quote(
            used.filter(c -> c >= 0).distinct().map(row::cell).collect(Collectors.joining(" ")))
        + " in "
        + columns.label(column)
        + " is not a time like those above it. Mend it, or give --time-column none with --rate.";
  }
}
