package org.sensorsieve.recordings.wide;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.table.CellKind;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.Qualities;
import org.sensorsieve.recordings.table.RowCursor;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.TimedRows;

/** Reads the times and the readings of a table that has a column for each sensor. */
final class WideRows implements TimedRows {
  /** The first rows, in one of which each sensor should have a reading. */
  private static final int UNIT_ROWS = 50;

  private final Columns columns;
  private final Input input;
  private final Placeholders placeholders;
  private final Optional<TimeColumn> time;
  private final Supplier<RowTimes> timelines;
  private final int[] read;
  private final Placeholders.@Nullable Range[] ranges;
  private final boolean withUnits;
  private final Qualities qualities;
  private final Optional<OwnTimes> ownTimes;
  private boolean surveyed;

  WideRows(
      Columns columns,
      SensorColumns sensors,
      Optional<TimeColumn> time,
      Supplier<RowTimes> timelines) {
    this.columns = columns;
    this.time = time;
    this.timelines = timelines;
    read = sensors.read().stream().mapToInt(Integer::intValue).toArray();
    input = columns.input();
    placeholders = columns.table().placeholders();
    ranges = new Placeholders.Range[read.length];
    withUnits = !columns.table().syntax().withUnits().isEmpty();
    qualities = new Qualities(columns, sensors.qualities());
    ownTimes =
        time.filter(first -> !sensors.ownTimes().isEmpty())
            .map(first -> new OwnTimes(first, sensors));
  }

  @Override
  public void scan(Listener listener) throws IOException {
    if (!surveyed && !qualities.isEmpty()) {
      scan((line, seconds, values) -> {}, true);
      qualities.settle();
    }
    surveyed = true;
    scan(listener, false);
  }

  private void scan(Listener listener, boolean surveying) throws IOException {
    double[] values = new double[read.length];
    String[] units = new String[read.length];
    RowTimes timeline = timelines.get();
    long shortLine = 0;
    double shortTime = 0;
    double[] shortValues = new double[read.length];
    try (DataRows data = new DataRows(columns, time.isPresent())) {
      RowCursor row = data.row();
      while (data.next()) {
        if (timeline.isHeader(data)) {
          continue;
        }
        if (time.isPresent()
            && data.isShort()
            && row.place(time.get().column()) >= row.size() - 1
            && row.cell(0).matches("\\d.*")) {
          input.warn(
              "cut time",
              row.line(),
              () -> "The row stops in or before its time. Such rows count as missing.");
          continue;
        }
        double seconds = timeline.seconds(data);
        if (time.isPresent() && Double.isNaN(seconds)) {
          ownTimes.ifPresent(own -> own.check(row));
          data.untimed(time.get());
        } else if (fill(data, values, units)) {
          data.accept();
          ownTimes.ifPresent(own -> own.check(row));
          if (surveying) {
            qualities.see(row);
          }
          if (shortLine > 0) {
            emitShort(listener, shortLine, shortTime, shortValues);
            shortLine = 0;
          }
          if (!data.isShort()) {
            listener.row(row.line(), seconds, values);
          } else {
            // Held back: as the last row it was cut off in writing.
            shortLine = row.line();
            shortTime = seconds;
            System.arraycopy(values, 0, shortValues, 0, values.length);
          }
        }
      }
    }
    if (shortLine > 0) {
      input.warn("cut", shortLine, () -> "The last row is cut short, and is skipped.");
    }
  }

  /** Each sensor's unit: the one in its first cells, or else the header's. */
  List<String> units() throws IOException {
    List<String> stated = columns.units();
    String[] units = new String[read.length];
    Arrays.setAll(units, s -> stated.get(read[s]));
    if (withUnits) {
      try (DataRows data = new DataRows(columns, time.isPresent())) {
        for (int row = 0; row < UNIT_ROWS && data.next(); row++) {
          data.count();
          Arrays.setAll(
              units, s -> data.row().unit(read[s]).isEmpty() ? units[s] : data.row().unit(read[s]));
        }
      }
    }
    return List.of(units);
  }

  private void emitShort(Listener listener, long line, double seconds, double[] values) {
    if (columns.table().syntax().separator() == ' ') {
      throw input.error(
          line, "A cell is missing, and spaces do not show which. Write NaN in its place.");
    }
    input.warn(
        "short",
        line,
        () -> "The row has too few cells. The last columns count as missing in such rows.");
    listener.row(line, seconds, values);
  }

  /** Parses the row's readings; false if it is not a row of data. */
  private boolean fill(DataRows data, double[] values, String[] units) {
    RowCursor row = data.row();
    Numbers numbers = columns.numbers();
    int unreadable = -1;
    int readable = 0;
    boolean mayBeCut = data.isShort() || row.isUnfinished();
    for (int s = 0; s < read.length; s++) {
      double value = row.number(read[s], numbers);
      if (qualities.isBad(row, read[s])) {
        value = Double.NaN;
      } else if (mayBeCut && data.isCut(read[s])) {
        input.warn(
            "cut number",
            row.line(),
            () -> "The row stops within its last number, which counts as missing.");
        value = Double.NaN;
      } else if (!Double.isNaN(value)) {
        readable++;
        if (withUnits) {
          data.checkUnit(read[s], units, s);
        }
        if (placeholders.mayBe(value)) {
          value = placeholders.screen(value, range(s), row.line());
        }
      } else if (unreadable < 0
          && !placeholders.isWord(row.cell(read[s]))
          && !isLateComment(row, read[s])) {
        unreadable = read[s];
      }
      values[s] = value;
    }
    if (unreadable < 0) {
      return true;
    }
    if (time.isPresent() && 2 * readable > read.length) {
      throw input.error(row.line(), data.notANumber(unreadable));
    }
    // A row with a time is no footer, but the last one may have been cut off in writing.
    data.setAside(data.notANumber(unreadable), time.isPresent() ? 1 : DataRows.FOOTER);
    return false;
  }

  private Placeholders.Range range(int sensor) {
    Placeholders.Range range = ranges[sensor];
    if (range == null) {
      range = Placeholders.Range.around(columns.values(read[sensor]));
      ranges[sensor] = range;
    }
    return range;
  }

  private boolean isLateComment(RowCursor row, int column) {
    if (columns.kind(column) != CellKind.EMPTY || Numbers.isNumber(row.cell(column))) {
      return false;
    }
    input.warn(
        "late text", row.line(), () -> "Text in " + columns.label(column) + " counts as missing.");
    return true;
  }
}
