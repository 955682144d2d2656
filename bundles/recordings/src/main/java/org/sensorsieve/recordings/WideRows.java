package org.sensorsieve.recordings;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the times and the readings of a table that has a column for each sensor. */
final class WideRows {
  /** Hears each row of data. The array is reused; the time is NaN in a table without times. */
  @FunctionalInterface
  interface Listener {
    void row(long line, double seconds, double[] values);
  }

  private final Columns columns;
  private final Input input;
  private final Placeholders placeholders;
  private final Optional<TimeColumn> time;
  private final int[] read;
  private final Placeholders.@Nullable Range[] ranges;
  private final int needed;

  WideRows(Columns columns, List<Integer> read, Optional<TimeColumn> time) {
    this.columns = columns;
    this.time = time;
    this.read = read.stream().mapToInt(Integer::intValue).toArray();
    input = columns.input();
    placeholders = columns.table().placeholders();
    ranges = new Placeholders.Range[read.size()];
    needed = 1 + Arrays.stream(columns.where(c -> columns.kind(c).isValue())).max().orElse(0);
  }

  void scan(Listener listener) throws IOException {
    double[] values = new double[read.length];
    Timeline timeline = new Timeline(columns, time);
    long shortLine = 0;
    double shortTime = 0;
    double[] shortValues = new double[read.length];
    try (DataRows data = new DataRows(columns)) {
      Rows row = data.row();
      while (data.next()) {
        if (timeline.isSegmentHeader(row)) {
          continue;
        }
        double seconds = timeline.seconds(row);
        if (time.isPresent() && Double.isNaN(seconds)) {
          untimed(data, time.get());
        } else if (fill(data, values)) {
          data.accept();
          if (shortLine > 0) {
            emitShort(listener, shortLine, shortTime, shortValues);
            shortLine = 0;
          }
          if (row.size() >= needed) {
            listener.row(row.line(), seconds, values);
          } else {
            // Held back: as the last row it was cut off in writing, perhaps within a number.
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

  private void untimed(DataRows data, TimeColumn column) {
    Rows row = data.row();
    if (placeholders.isWord(row.cell(column.column()))) {
      input.warn("untimed", row.line(), () -> "The row has no time. Such rows count as missing.");
    } else {
      data.setAside(column.problem(row), DataRows.FOOTER);
    }
  }

  /** Parses the row's readings; false if it is not a row of data. */
  private boolean fill(DataRows data, double[] values) {
    Rows row = data.row();
    Numbers numbers = columns.numbers();
    int unreadable = -1;
    int readable = 0;
    for (int s = 0; s < read.length; s++) {
      double value = row.number(read[s], numbers);
      if (!Double.isNaN(value)) {
        readable++;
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

  private boolean isLateComment(Rows row, int column) {
    if (columns.kind(column) != CellKind.EMPTY || Numbers.isNumber(row.cell(column))) {
      return false;
    }
    input.warn(
        "late text", row.line(), () -> "Text in " + columns.label(column) + " counts as missing.");
    return true;
  }
}
