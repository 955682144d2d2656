package org.sensorsieve.recordings;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A delimited text file, as its first rows show it.
 *
 * @param header the rows above the data
 * @param sample the first rows of data
 * @param kinds for each column, what most of its cells in the sample hold
 * @param names the row of names, if there is one
 */
record Table(
    TextFile file,
    Rows.Syntax syntax,
    Dialect dialect,
    Placeholders placeholders,
    List<Line> header,
    List<Line> sample,
    List<CellKind> kinds,
    Optional<Line> names) {
  private static final int SAMPLE_ROWS = 4096;
  private static final int FEWEST_SAMPLE_ROWS = 64;
  private static final int SAMPLE_CELLS = 200_000;
  private static final long SAMPLE_CHARACTERS = 16L << 20;

  static Table of(TextFile file) throws IOException {
    Input input = file.input();
    Rows.Syntax syntax = Separators.of(file);
    List<Line> lines = firstLines(file, syntax);
    Dialect dialect = Dialect.of(lines);
    lines
        .subList(dialect.namesRow(lines) + 1, lines.size())
        .removeIf(line -> dialect.isSegmentKey(line.cell(0)));
    Placeholders placeholders = new Placeholders(input);
    HeaderFinder finder = new HeaderFinder(input, lines, dialect, placeholders);
    int first = finder.firstDataRow();
    Optional<Line> names = finder.names(first);
    List<Line> sample = lines.subList(first, lines.size()).stream().filter(finder::isData).toList();
    List<CellKind> kinds = new ArrayList<>(finder.kinds());
    while (kinds.size() < names.map(line -> line.cells().size()).orElse(0)) {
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

  private static List<Line> firstLines(TextFile file, Rows.Syntax syntax) throws IOException {
    List<Line> lines = new ArrayList<>();
    long cells = 0;
    long characters = 0;
    try (Rows rows = new Rows(file.input(), file.open(), syntax)) {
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

  static void refuseRunaway(Input input, Rows rows) {
    if (rows.runaway()) {
      throw input.error(rows.line(), "A quotation mark is not closed. Close it or remove it.");
    }
  }

  Input input() {
    return file.input();
  }

  /** The header row that starts with a keyword. */
  Optional<Line> headerRow(String keyword) {
    return header.stream().filter(line -> line.cell(0).startsWith(keyword)).reduce((a, b) -> b);
  }
}
