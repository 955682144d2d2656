package org.sensorsieve.recordings;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.sensorsieve.core.data.InputException;

/** A cursor over the rows that are not blank. Cells are trimmed, and stay in one reused buffer. */
final class Rows implements Closeable {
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

  /**
   * How cells are parted.
   *
   * @param separator a space stands for any run of spaces and tabs
   * @param padded whether spaces stand between separators and quotes, which parses more slowly
   */
  record Syntax(char separator, boolean padded) {}

  Rows(Input input, Reader reader, Syntax syntax) {
    this.input = input;
    separator = syntax.separator();
    csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(!syntax.padded())
            .trimWhitespacesAroundQuotes(syntax.padded())
            .maxBufferSize(Limits.LINE)
            .build(new Collector(), separator == ' ' ? tabsAsSpaces(reader) : reader);
    records = csv.iterator();
  }

  /** Moves to the next row, if there is one. */
  boolean next() throws IOException {
    try {
      while (records.hasNext()) {
        if (records.next()) {
          return true;
        }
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

  long line() {
    return line;
  }

  /** The cells up to the last that is not empty. */
  int filled() {
    return filled;
  }

  /** The cells, with empty ones at the end. */
  int size() {
    return size;
  }

  /** Whether a quoted cell seems to have swallowed the rows after it. */
  boolean runaway() {
    return runaway;
  }

  String cell(int column) {
    return column < filled ? new String(text, start(column), ends[column] - start(column)) : "";
  }

  boolean isEmpty(int column) {
    return column >= filled || start(column) == ends[column];
  }

  boolean startsWith(char first) {
    return ends[0] > 0 && text[0] == first;
  }

  double number(int column, Numbers numbers) {
    return column < filled ? numbers.parse(text, start(column), ends[column]) : Double.NaN;
  }

  Line keep() {
    String[] cells = new String[size];
    Arrays.setAll(cells, this::cell);
    return new Line(line, List.of(cells));
  }

  private int start(int column) {
    return column == 0 ? 0 : ends[column - 1];
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }

  private static Reader tabsAsSpaces(Reader reader) {
    return new FilterReader(reader) {
      @Override
      public int read(char[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        for (int i = offset; i < offset + count; i++) {
          buffer[i] = buffer[i] == '\t' ? ' ' : buffer[i];
        }
        return count;
      }
    };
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
      int start = start(size);
      if (size == ends.length || start + to - from > text.length) {
        grow(start + to - from);
      }
      System.arraycopy(buffer, from, text, start, to - from);
      ends[size++] = start + to - from;
      filled = from < to ? size : filled;
    }

    private void grow(int characters) {
      Limits.checkWidth(input, size + 1L, "columns");
      if (characters > Limits.LINE) {
        throw input.error(line, "The line is over the limit of 4 million characters.");
      }
      ends = size < ends.length ? ends : Arrays.copyOf(ends, Math.min(Limits.WIDTH, 2 * size));
      text =
          characters <= text.length
              ? text
              : Arrays.copyOf(text, Math.min(Limits.LINE, 2 * characters));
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
