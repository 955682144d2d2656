package org.sensorsieve.recordings.table;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.SizeLimits;

/** A cursor over the rows that are not blank. Cells are trimmed, and stay in one reused buffer. */
public final class RowCursor implements RowCells, Closeable {
  private final Input input;
  private final char separator;
  private final CsvReader<Boolean> csv;
  private final Iterator<Boolean> records;
  private char[] text = new char[1024];
  private int[] ends = new int[64];
  private int size;
  private int filled;
  private long line;
  private boolean runaway;
  private final Tracked reader;
  private final Set<Integer> withUnits;
  private final String[] units;
  private int @Nullable [] places;

  /**
   * How cells are parted.
   *
   * @param separator a space stands for any run of spaces and tabs
   * @param padded whether spaces stand between separators and quotes, which parses more slowly
   * @param withUnits the columns whose numbers have their unit after them
   */
  public record Syntax(char separator, boolean padded, Set<Integer> withUnits) {}

  RowCursor(Input input, Reader reader, Syntax syntax) {
    this.input = input;
    separator = syntax.separator();
    this.reader = new Tracked(reader, separator == ' ');
    withUnits = syntax.withUnits();
    units = new String[withUnits.stream().mapToInt(column -> column + 1).max().orElse(0)];
    Arrays.fill(units, "");
    csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(!syntax.padded())
            .trimWhitespacesAroundQuotes(syntax.padded())
            .maxBufferSize(SizeLimits.LINE)
            .build(new Collector(), this.reader);
    records = csv.iterator();
  }

  /** Moves to the next row, if there is one. */
  public boolean next() throws IOException {
    try {
      for (long blank = 0; records.hasNext(); blank++) {
        if (records.next()) {
          return true;
        }
        SizeLimits.checkIdle(input, line, blank, 0);
      }
      return false;
    } catch (UncheckedIOException problem) {
      throw Objects.requireNonNull(problem.getCause());
    } catch (CsvParseException problem) {
      if (problem.getCause() instanceof InputException cause) {
        throw cause;
      }
      throw input.error(
          line,
          "A quotation mark is not closed, or the line is over the limit of 4 million characters.");
    }
  }

  public long line() {
    return line;
  }

  /** The cells up to the last that is not empty. */
  int filled() {
    return filled;
  }

  /** The cells, with empty ones at the end. */
  public int size() {
    return size;
  }

  /** Whether a quoted cell seems to have swallowed the rows after it. */
  boolean runaway() {
    return runaway;
  }

  /** Whether the file ends in this row, without a line end. */
  public boolean isUnfinished() {
    return reader.endedWithinLine;
  }

  /** From now on a column's cell is at the given place in its row, or nowhere for -1. */
  void reorder(int[] places) {
    this.places = places.clone();
  }

  /** Where a column's cell is in the row; past any end if it is nowhere. */
  public int place(int column) {
    if (places == null) {
      return column;
    }
    return column < places.length && places[column] >= 0 ? places[column] : Integer.MAX_VALUE;
  }

  @Override
  public String cell(int column) {
    return written(place(column));
  }

  /** The cell at a place in the row, whatever the order of the columns. */
  public String written(int place) {
    return place < filled ? new String(text, start(place), ends[place] - start(place)) : "";
  }

  /** What stood after the cell's number, or empty text. */
  public String unit(int column) {
    return place(column) < Math.min(filled, units.length) ? units[place(column)] : "";
  }

  public boolean isEmpty(int column) {
    int place = place(column);
    return place >= filled || start(place) == ends[place];
  }

  public int hash() {
    int hash = 0;
    int i = start(size) - 1;
    // Four characters at a time, so that few steps wait for the one before.
    for (; i >= 3; i -= 4) {
      hash =
          31 * 31 * 31 * 31 * hash
              + (31 * (31 * (31 * text[i] + text[i - 1]) + text[i - 2]) + text[i - 3]);
    }
    for (; i >= 0; i--) {
      hash = 31 * hash + text[i];
    }
    return hash;
  }

  public boolean startsWith(char first) {
    return ends[0] > 0 && text[0] == first;
  }

  @Override
  public double number(int column, Numbers numbers) {
    int place = place(column);
    return place < filled ? numbers.parse(text, start(place), ends[place]) : Double.NaN;
  }

  /** The row as it is written, whatever the order of the columns. */
  public Line keep() {
    String[] cells = new String[size];
    Arrays.setAll(cells, this::written);
    return new Line(line, List.of(cells));
  }

  private int start(int column) {
    return column == 0 ? 0 : ends[column - 1];
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }

  /** Notes how the text ends, and may turn tabs into spaces. */
  private static final class Tracked extends FilterReader {
    private final boolean tabsAsSpaces;
    private char last;
    private boolean endedWithinLine;

    Tracked(Reader reader, boolean tabsAsSpaces) {
      super(reader);
      this.tabsAsSpaces = tabsAsSpaces;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      for (int i = offset; tabsAsSpaces && i < offset + count; i++) {
        buffer[i] = buffer[i] == '\t' ? ' ' : buffer[i];
      }
      last = count > 0 ? buffer[offset + count - 1] : last;
      endedWithinLine = count < 0 && last != '\n' && last != '\r';
      return count;
    }
  }

  private static boolean isPadding(char c) {
    return (c <= ' ' && c != '\u001b') || c == '\u00a0' || c == '\ufeff';
  }

  private final class Collector extends AbstractBaseCsvCallbackHandler<Boolean> {
    @Override
    protected void handleBegin(long startingLine) {
      line = startingLine;
      size = 0;
      filled = 0;
      runaway = false;
    }

    @Override
    protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
      int from = offset;
      int to = offset + length;
      while (from < to && isPadding(buffer[from])) {
        from++;
      }
      while (from < to && isPadding(buffer[to - 1])) {
        to--;
      }
      if (quoted) {
        runaway |= holdsRows(buffer, from, to);
      } else if (separator == ' ' && from == to) {
        return;
      }
      if (size < units.length && withUnits.contains(size)) {
        Optional<MatchResult> measure = Units.of(CharBuffer.wrap(buffer, from, to - from));
        units[size] = measure.map(found -> found.group(2)).orElse("");
        to = from + measure.map(found -> found.end(1)).orElse(to - from);
      }
      int start = start(size);
      if (size == ends.length || start + to - from > text.length) {
        grow(start + to - from);
      }
      System.arraycopy(buffer, from, text, start, to - from);
      ends[size++] = start + to - from;
      filled = from < to ? size : filled;
    }

    private void grow(int characters) {
      SizeLimits.checkWidth(input, size + 1L, "columns");
      if (characters > SizeLimits.LINE) {
        throw input.error(line, "The line is over the limit of 4 million characters.");
      }
      ends = size < ends.length ? ends : Arrays.copyOf(ends, Math.min(SizeLimits.WIDTH, 2 * size));
      text =
          characters <= text.length
              ? text
              : Arrays.copyOf(text, Math.min(SizeLimits.LINE, 2 * characters));
    }

    /** Whether a later line of the cell has a digit next to a separator, twice. */
    private boolean holdsRows(char[] buffer, int from, int to) {
      boolean broken = false;
      int cells = 0;
      for (int i = from + 1; i < to; i++) {
        broken |= buffer[i] == '\n' || buffer[i] == '\r';
        cells += broken && buffer[i] == separator && Character.isDigit(buffer[i - 1]) ? 1 : 0;
      }
      return cells >= 2;
    }

    @Override
    protected Boolean buildRecord() {
      return filled > 0;
    }
  }
}
