package org.sensorsieve.recordings.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.SizeLimits;

/**
 * A cursor over a table's rows of data. Comments and later headers are passed over, and the columns
 * follow a later header by name. Any other row that the caller cannot read is forgiven, with a
 * warning, only if no data follows it.
 */
public final class DataRows implements Closeable {
  /** The most rows that may be taken for totals and notes below the data. */
  public static final int FOOTER = 20;

  private static final int RECENT_ROWS = 1 << 16;

  private final Columns columns;
  private final Input input;
  private final RowCursor rows;
  private final boolean timed;
  private final long firstLine;
  private final Set<String> headerRows = new HashSet<>();
  private final Parts parts;
  private @Nullable Flaw pending;
  private int setAside;
  private int[] recent = new int[0];
  private long seen;
  private long useful;
  private long untimed;
  private int sizeAbove = -1;

  private record Flaw(long line, String problem) {}

  /** Opens the rows. In a table with times, a row that is like an earlier one holds nothing new. */
  public DataRows(Columns columns, boolean timed) throws IOException {
    this.columns = columns;
    this.timed = timed;
    Table table = columns.table();
    input = table.input();
    firstLine =
        table.header().isEmpty() ? 0 : table.header().get(table.header().size() - 1).number() + 1;
    table.header().forEach(line -> headerRows.add(String.join("\n", line.cells()).strip()));
    parts = new Parts(columns);
    rows = new RowCursor(input, table.file().open(), table.syntax());
  }

  public RowCursor row() {
    return rows;
  }

  /** How many later headers have been passed. */
  public int part() {
    return parts.count();
  }

  public boolean next() throws IOException {
    sizeAbove = rows.size();
    while (rows.next()) {
      Table.refuseRunaway(input, rows);
      SizeLimits.checkIdle(input, rows.line(), seen++ - useful, useful);
      if (rows.line() < firstLine) {
        continue;
      }
      if (!isComment()) {
        return true;
      }
      if (rows.size() > 1) {
        takeHeader();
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

  /** Takes the row in if it is one of names. What was set aside above it was of its header. */
  public boolean takeHeader() {
    if (!parts.take(rows)) {
      return false;
    }
    pending = null;
    setAside = 0;
    return true;
  }

  /**
   * Sets the row aside: it is of a later header, or is a footer, or is an error once data follows.
   */
  public void setAside(String problem, int longestFooter) {
    if (takeHeader()
        || parts.takeBelowNames(rows)
        || headerRows.contains(String.join("\n", rows.keep().cells()).strip())) {
      return;
    }
    Flaw first = pending == null ? new Flaw(rows.line(), problem) : pending;
    pending = first;
    if (++setAside > longestFooter) {
      throw input.error(first.line(), first.problem());
    }
  }

  /** Deals with a row whose time cannot be read. A few impossible times are missing samples. */
  public void untimed(TimeColumn time) {
    String cell = rows.cell(time.column());
    if (columns.table().placeholders().isWord(cell)) {
      if (!takeHeader() && !parts.takeBelowNames(rows)) {
        input.warn(
            "untimed", rows.line(), () -> "The row has no time. Such rows count as missing.");
      }
    } else if (Character.isDigit(cell.charAt(0))
        && pending == null
        && !parts.isOpening()
        && SizeLimits.isRare(++untimed, useful)) {
      input.warn(
          "impossible",
          rows.line(),
          () -> Input.quote(cell) + " is not a possible time. Such rows count as missing.");
    } else {
      setAside(time.problem(rows), FOOTER);
    }
  }

  /** Confirms that the row is data. */
  public void accept() {
    if (pending != null) {
      throw input.error(pending.line(), pending.problem());
    }
    parts.close();
    count();
    int last = columns.width() - 1;
    if (rows.filled() > parts.width()
        && columns.kind(last) != CellKind.TEXT
        && !ColumnNames.isComment(columns.name(last))) {
      throw input.error(
          rows.line(),
          "The row has "
              + rows.filled()
              + " cells, but the table has "
              + parts.width()
              + " columns. Mend the row, or give --separator.");
    }
  }

  /** Counts the row as data without judging it, in a pass that only looks for something. */
  public void count() {
    useful += timed && seen > SizeLimits.IDLE_ROWS / 100 && isRecent() ? 0 : 1;
  }

  private boolean isRecent() {
    recent = recent.length == 0 ? new int[RECENT_ROWS] : recent;
    int hash = rows.hash();
    int slot = Math.floorMod(hash, RECENT_ROWS);
    boolean known = recent[slot] == hash;
    recent[slot] = hash;
    return known;
  }

  /** Whether the row ends before its last number. */
  public boolean isShort() {
    return rows.size() < parts.needed();
  }

  /**
   * Whether writing may have stopped within this cell. It ends the file, or a row that is shorter
   * than the one above, and it has fewer characters after its decimal mark than is usual.
   */
  public boolean isCut(int column) {
    boolean stopped = rows.size() < Math.max(parts.needed(), sizeAbove) && rows.size() != sizeAbove;
    if (rows.place(column) != rows.size() - 1
        || rows.isEmpty(column)
        || !(stopped || rows.isUnfinished())) {
      return false;
    }
    int[] usual =
        columns.table().sample().stream()
            .limit(FOOTER * 10)
            .map(line -> line.cell(column))
            .filter(cell -> !columns.table().placeholders().isWord(cell))
            .mapToInt(DataRows::decimals)
            .sorted()
            .toArray();
    int decimals = decimals(rows.cell(column));
    if (usual.length < FOOTER) {
      return stopped && isShort();
    }
    // A whole row without a line end is common, so that one is doubted only if the width is fixed.
    return (stopped && isShort())
        ? decimals == 0 || decimals < usual[usual.length / 2]
        : decimals < usual[1] && usual[1] == usual[usual.length - 1];
  }

  private static int decimals(String cell) {
    int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    return mark < 0 ? 0 : cell.length() - mark;
  }

  /** Refuses a cell whose unit is not the one that its sensor's cells had so far. */
  public void checkUnit(int column, String[] units, int sensor) {
    String unit = rows.unit(column);
    if (units[sensor] == null || units[sensor].isEmpty()) {
      units[sensor] = unit;
    } else if (!unit.isEmpty() && !unit.equals(units[sensor])) {
      throw input.error(
          rows.line(),
          "The unit in "
              + columns.label(column)
              + " changes from "
              + units[sensor]
              + " to "
              + unit
              + ". Export the values unformatted.");
    }
  }

  /** Why a cell is not a number, and what to do. */
  public String notANumber(int column) {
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
