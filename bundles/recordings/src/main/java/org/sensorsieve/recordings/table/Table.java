package org.sensorsieve.recordings.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.input.TextFile;

/**
 * A delimited text file, as its first rows show it.
 *
 * @param header the rows above the data
 * @param sample the first rows of data
 * @param kinds for each column, what most of its cells in the sample hold
 * @param names the row of names, if there is one
 */
public record Table(
    TextFile file,
    RowCursor.Syntax syntax,
    Dialect dialect,
    Placeholders placeholders,
    List<Line> header,
    List<Line> sample,
    List<CellKind> kinds,
    Optional<Line> names) {
  private static final int SAMPLE_ROWS = 4096;
  private static final int FEWEST_SAMPLE_ROWS = 64;

  /** Of the rows above the first numbers, so many may be the one of names. */
  private static final int HEADER_ROWS = 4;

  /** Text that follows fewer rows of numbers may still be of the first header. */
  private static final int FEWEST_PART_ROWS = 8;

  private static final int SAMPLE_CELLS = 200_000;
  private static final long SAMPLE_CHARACTERS = 16L << 20;

  public static Table of(TextFile file) throws IOException {
    Input input = file.input();
    RowCursor.Syntax syntax = Separators.of(file);
    List<Line> lines = firstLines(file, syntax);
    Set<Integer> withUnits = Units.columns(lines);
    if (!withUnits.isEmpty()) {
      syntax = new RowCursor.Syntax(syntax.separator(), syntax.padded(), withUnits);
      lines = firstLines(file, syntax);
    }
    Dialect dialect = Dialect.of(lines);
    lines = firstPart(lines, dialect);
    Placeholders placeholders = new Placeholders(input);
    HeaderFinder finder =
        new HeaderFinder(input, lines, dialect, placeholders, syntax.separator() == ' ');
    int first = finder.firstDataRow();
    Optional<Line> names = finder.names(first);
    List<Line> sample = lines.subList(first, lines.size()).stream().filter(finder::isData).toList();
    List<CellKind> kinds = new ArrayList<>(finder.kinds());
    boolean renamedWords = syntax.separator() == ' ' && !input.options().names().isEmpty();
    while (!renamedWords && kinds.size() < names.map(line -> line.cells().size()).orElse(0)) {
      kinds.add(CellKind.EMPTY);
    }
    return new Table(
        file,
        syntax,
        dialect,
        placeholders,
        List.copyOf(lines.subList(0, first)),
        sample,
        kinds,
        names);
  }

  /**
   * The lines above any later header that changes the columns, without LabVIEW's segment headers.
   */
  private static List<Line> firstPart(List<Line> lines, Dialect dialect) {
    int names = dialect.namesRow(lines);
    int data = names + 1;
    while (data < lines.size() && !holdsNumbers(lines.get(data))) {
      data++;
    }
    List<Header> above =
        lines
            .subList(
                names < 0 ? Math.max(0, data - HEADER_ROWS) : names, names < 0 ? data : names + 1)
            .stream()
            .filter(line -> line.cells().size() > 1)
            .map(Header::new)
            .toList();
    List<Line> part = new ArrayList<>(lines.subList(0, data));
    for (Line line : lines.subList(data, lines.size())) {
      if (part.size() > data + FEWEST_PART_ROWS
          && !holdsNumbers(line)
          && above.stream().anyMatch(header -> header.isChangedBy(line))) {
        break;
      }
      if (!dialect.isSegmentKey(line.cell(0))) {
        part.add(line);
      }
    }
    return part;
  }

  private static boolean holdsNumbers(Line line) {
    List<String> cells = line.cells();
    return IntStream.range(0, cells.size())
        .map(i -> cells.size() - 1 - i)
        .mapToObj(cells::get)
        .anyMatch(Numbers::isNumber);
  }

  private static List<Line> firstLines(TextFile file, RowCursor.Syntax syntax) throws IOException {
    List<Line> lines = new ArrayList<>();
    long cells = 0;
    long characters = 0;
    try (RowCursor rows = new RowCursor(file.input(), file.open(), syntax)) {
      while (lines.size() < SAMPLE_ROWS
          && (cells < SAMPLE_CELLS || lines.size() < FEWEST_SAMPLE_ROWS)
          && characters < SAMPLE_CHARACTERS
          && rows.next()) {
        refuseRunaway(file.input(), rows);
        Line line = rows.keep();
        lines.add(line);
        cells += rows.size();
        for (String cell : line.cells()) {
          characters += cell.length();
        }
      }
    }
    return lines;
  }

  static void refuseRunaway(Input input, RowCursor rows) {
    if (rows.runaway()) {
      throw input.error(rows.line(), "A quotation mark is not closed. Close it or remove it.");
    }
  }

  public Input input() {
    return file.input();
  }

  /** The header row that starts with a keyword. */
  public Optional<Line> headerRow(String keyword) {
    return header.stream().filter(line -> line.cell(0).startsWith(keyword)).reduce((a, b) -> b);
  }
}
