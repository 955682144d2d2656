package org.sensorsieve.core.control;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A {@link ThinnedSeries} of rows of numbers, whose columns may differ from row to row. */
final class ThinnedTable {
  /** Of numbers, 8 MB: a table of thousands of columns keeps fewer rows. */
  private static final int BUDGET = 2_000_000;

  /** About one for each second pixel of a plot. */
  private static final int MOST_ROWS = 512;

  /** Enough to show a year by the fortnight. */
  private static final int FEWEST_ROWS = 48;

  /** The rows with the same columns share one list of them. */
  private static final class Row {
    final List<String> columns;
    final float[] cells;

    Row(List<String> columns, float[] cells) {
      this.columns = columns;
      this.cells = cells;
    }
  }

  /** Hears of one cell, whose numbers begin at an offset. */
  @FunctionalInterface
  interface Visitor {
    void cell(Instant time, String column, float[] cells, int offset);
  }

  private final ThinnedSeries<Row> rows = new ThinnedSeries<>();
  private final int width;
  private List<String> columns = List.of();

  /** A table with so many numbers in each cell. */
  ThinnedTable(int width) {
    this.width = width;
  }

  /** Takes over the array. */
  void add(Instant time, List<String> named, float[] cells) {
    if (!named.equals(columns)) {
      columns = List.copyOf(named);
    }
    int affordable = BUDGET / Math.max(1, cells.length);
    rows.add(time, new Row(columns, cells), Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, affordable)));
  }

  /** Those of the row that was added last. */
  List<String> columns() {
    return columns;
  }

  /** Visits the chosen columns, oldest row first. */
  void visit(Predicate<String> chosen, Visitor visitor) {
    for (ThinnedSeries.Entry<Row> entry : rows.entries()) {
      Row row = entry.value();
      for (int c = 0; c < row.columns.size(); c++) {
        if (chosen.test(row.columns.get(c))) {
          visitor.cell(entry.time(), row.columns.get(c), row.cells, c * width);
        }
      }
    }
  }

  void writeTo(DataOutput out) throws IOException {
    List<ThinnedSeries.Entry<Row>> entries = rows.entries();
    out.writeInt(entries.size());
    List<String> written = List.of();
    for (ThinnedSeries.Entry<Row> entry : entries) {
      Row row = entry.value();
      writeTime(out, entry.time());
      boolean changed = !row.columns.equals(written);
      out.writeBoolean(changed);
      if (changed) {
        written = row.columns;
        out.writeInt(written.size());
        for (String column : written) {
          out.writeUTF(column);
        }
      }
      ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * row.cells.length);
      bytes.asFloatBuffer().put(row.cells);
      out.write(bytes.array());
    }
  }

  void readFrom(DataInput in) throws IOException {
    List<String> named = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Instant time = readTime(in);
      if (in.readBoolean()) {
        named.clear();
        for (int count = in.readInt(); count > 0; count--) {
          named.add(in.readUTF());
        }
      }
      float[] cells = new float[width * named.size()];
      byte[] bytes = new byte[Float.BYTES * cells.length];
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asFloatBuffer().get(cells);
      add(time, named, cells);
    }
  }

  static void writeTime(DataOutput out, Instant time) throws IOException {
    out.writeLong(time.getEpochSecond());
    out.writeInt(time.getNano());
  }

  static Instant readTime(DataInput in) throws IOException {
    return Instant.ofEpochSecond(in.readLong(), in.readInt());
  }
}
