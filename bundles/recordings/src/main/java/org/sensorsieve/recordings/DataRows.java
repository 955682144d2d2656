package org.sensorsieve.recordings;

import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over a table's rows of data. Comments and repeated headers are passed over. A row that
 * the caller cannot read is forgiven, with a warning, only if no data follows it.
 */
final class DataRows implements Closeable {
  /** The most rows that may be taken for totals and notes below the data. */
  static final int FOOTER = 20;

  private final Columns columns;
  private final Input input;
  private final Rows rows;
  private final long firstLine;
  private final Set<String> headerRows = new HashSet<>();
  private @Nullable Flaw pending;
  private int setAside;

  private record Flaw(long line, String problem) {}

  DataRows(Columns columns) throws IOException {
    this.columns = columns;
    Table table = columns.table();
    input = table.input();
    firstLine =
        table.header().isEmpty() ? 0 : table.header().get(table.header().size() - 1).number() + 1;
    table.header().forEach(line -> headerRows.add(String.join("\n", line.cells()).strip()));
    rows = new Rows(input, table.file().open(), table.syntax());
  }

  Rows row() {
    return rows;
  }

  boolean next() throws IOException {
    while (rows.next()) {
      Table.refuseRunaway(input, rows);
      if (rows.line() >= firstLine && !isComment()) {
        return true;
      }
    }
    Flaw footer = pending;
    if (footer != null) {
      input.warn(
          "footer",
          footer.line(),
          () -> "The rows from here to the end are skipped. " + footer.problem());
    }
    return false;
  }

  private boolean isComment() {
    return rows.startsWith('#')
        && columns.kind(0) != CellKind.TEXT
        && !columns.table().placeholders().isWord(rows.cell(0));
  }

  /**
   * Sets the row aside: it repeats the header, or is a footer, or is an error once data follows.
   */
  void setAside(String problem, int longestFooter) {
    if (headerRows.contains(String.join("\n", rows.keep().cells()).strip())) {
      return;
    }
    Flaw first = pending == null ? new Flaw(rows.line(), problem) : pending;
    pending = first;
    if (++setAside > longestFooter) {
      throw input.error(first.line(), first.problem());
    }
  }

  /** Confirms that the row is data. */
  void accept() {
    if (pending != null) {
      throw input.error(pending.line(), pending.problem());
    }
    int last = columns.width() - 1;
    if (rows.filled() > columns.width()
        && columns.kind(last) != CellKind.TEXT
        && !ColumnNames.isComment(columns.name(last))) {
      throw input.error(
          rows.line(),
          "The row has "
              + rows.filled()
              + " cells, but the table has "
              + columns.width()
              + " columns. Mend the row, or give --separator.");
    }
  }

  /** Why a cell is not a number, and what to do. */
  String notANumber(int column) {
    String cell = rows.cell(column);
    return Input.quote(cell)
        + " in "
        + columns.label(column)
        + (Numbers.isNumber(cell)
            ? " does not have the decimal mark of the first rows. Mend it, or give --decimal."
            : " is not a number. If it means \"no value\", give it to --missing.");
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
