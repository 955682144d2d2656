package org.sensorsieve.recordings.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.time.TimeLooks;

/** Tells, among the first rows of a table, the data from the titles, the names and the units. */
final class HeaderFinder {
  private static final int VOTING_ROWS = 100;
  private static final Pattern UNIT =
      Pattern.compile(
          "[\\[(].*[\\])]|[mμunk]?(s|g|m|v|n|pa|hz|ε|e|strain)|sec(onds)?|units?|gal|%|°.*|deg ?[cf]?|\\S*/(s|m|v)\\S{0,2}");

  private static final Pattern PROSE =
      Pattern.compile(
          "\\b([Tt]he|on|of|at|by|to|for|from|with|and|is|are|was|were|this|during|der|die|das|und|mit|von|am)\\b");

  private final Input input;
  private final boolean spaced;
  private final List<Line> lines;
  private final Dialect dialect;
  private final Placeholders placeholders;
  private final List<CellKind> kinds;
  private final int[] valueColumns;

  HeaderFinder(
      Input input, List<Line> lines, Dialect dialect, Placeholders placeholders, boolean spaced) {
    this.input = input;
    this.spaced = spaced;
    this.lines = lines;
    this.dialect = dialect;
    this.placeholders = placeholders;
    kinds = vote();
    valueColumns = IntStream.range(0, kinds.size()).filter(c -> kinds.get(c).isValue()).toArray();
  }

  List<CellKind> kinds() {
    return kinds;
  }

  /** Rows that are rich in values vote on what each column holds; titles and footers are not. */
  private List<CellKind> vote() {
    List<CellKind[]> rows = new ArrayList<>();
    int first = Math.max(dialect.namesRow(lines) + 1, 0);
    int stride = 1 + (lines.size() - first) / VOTING_ROWS;
    for (int i = lines.size() - 1; i >= first; i -= stride) {
      rows.add(
          lines.get(i).cells().stream()
              .map(cell -> CellKind.of(cell, placeholders))
              .toArray(CellKind[]::new));
    }
    long most = rows.stream().mapToLong(HeaderFinder::numbers).max().orElse(0);
    rows.removeIf(row -> numbers(row) == 0);
    if (most > 1
        && rows.stream().filter(row -> 2 * numbers(row) > most).count() * 2 > rows.size()) {
      rows.removeIf(row -> 2 * numbers(row) <= most);
    }
    int[] widths = rows.stream().mapToInt(row -> row.length).sorted().toArray();
    int width = widths.length == 0 ? 0 : widths[widths.length * 3 / 4];
    List<CellKind> voted = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      Map<CellKind, Integer> votes = new EnumMap<>(CellKind.class);
      for (CellKind[] row : rows) {
        if (column < row.length && row[column] != CellKind.EMPTY) {
          votes.merge(row[column], 1, Integer::sum);
        }
      }
      voted.add(
          votes.entrySet().stream()
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .orElse(CellKind.EMPTY));
    }
    return voted;
  }

  private static long numbers(CellKind[] row) {
    return Arrays.stream(row).filter(kind -> kind == CellKind.NUMBER).count();
  }

  /** The index of the first row of data. */
  int firstDataRow() {
    int from = statedNamesRow() + 1;
    for (int needed : new int[] {valueColumns.length / 2 + 1, 1}) {
      for (int i = from; i < lines.size(); i++) {
        if (fitting(lines.get(i)) >= needed && !isLabelled(i, from)) {
          int first = i;
          while (first > from
              && isSparseData(lines.get(first - 1))
              && !isLabelled(first - 1, from)) {
            first--;
          }
          return first;
        }
      }
    }
    throw input.error(
        "It has no rows of numbers. If it is a table, give --separator, --decimal or --encoding.");
  }

  private int statedNamesRow() {
    int stated = input.options().headerLine().orElse(-1);
    if (stated <= 0) {
      return stated == 0 ? -1 : dialect.namesRow(lines);
    }
    return IntStream.range(0, lines.size())
        .filter(i -> lines.get(i).number() == stated)
        .findFirst()
        .orElseThrow(
            () -> input.error(stated, "--header-line names no line with text near the top."));
  }

  /** The cells that hold the kind of value that their column does. */
  private int fitting(Line line) {
    int count = 0;
    for (int column : valueColumns) {
      count += CellKind.of(line.cell(column), placeholders) == kinds.get(column) ? 1 : 0;
    }
    return count;
  }

  /** Whether a row of the sample is worth learning from; the others are dealt with on reading. */
  boolean isData(Line line) {
    for (int column : valueColumns) {
      CellKind kind = CellKind.of(line.cell(column), placeholders);
      if (kind != CellKind.EMPTY) {
        return kind == kinds.get(column) || fitting(line) > valueColumns.length / 2;
      }
    }
    return false;
  }

  private boolean isSparseData(Line line) {
    return line.cells().size() > valueColumns[valueColumns.length - 1]
        && Arrays.stream(valueColumns)
            .allMatch(
                c -> {
                  CellKind kind = CellKind.of(line.cell(c), placeholders);
                  return kind == CellKind.EMPTY || kind == kinds.get(c);
                });
  }

  /** Whether numbers here are names or settings: "time,101,102", "Gain,2.5,2.5" or "0,1,2". */
  private boolean isLabelled(int index, int from) {
    Line line = lines.get(index);
    if (CellKind.of(line.cell(valueColumns[0]), placeholders) == CellKind.TEXT) {
      return true;
    }
    int blank = line.cell(0).isEmpty() ? 1 : 0;
    return index == 0
        && from == 0
        && input.options().headerLine().isEmpty()
        && line.cells().size() - blank >= 3
        && IntStream.range(blank, line.cells().size())
            .allMatch(c -> line.cell(c).equals(Integer.toString(c - blank)));
  }

  /** The row of names, among those above the data. */
  Optional<Line> names(int firstDataRow) {
    int stated = statedNamesRow();
    Optional<Line> best = stated < 0 ? Optional.empty() : Optional.of(plain(lines.get(stated)));
    if (stated < 0 && input.options().headerLine().isEmpty()) {
      double bestScore = 0;
      for (Line candidate : lines.subList(0, firstDataRow)) {
        double score = isProse(candidate) ? 0 : score(plain(candidate));
        if (score > bestScore) {
          best = Optional.of(plain(candidate));
          bestScore = score;
        }
      }
    }
    if (spaced
        && best.isPresent()
        && input.options().names().isEmpty()
        && stated < 0
        && hasExcess(best.get())) {
      throw input.error(
          best.get().number(),
          "The header has more words than the rows have cells, and spaces do not show which belong together. Give --names.");
    }
    long namesLine = best.map(Line::number).orElse(0L);
    for (Line line : lines.subList(0, firstDataRow)) {
      if (line.number() > namesLine && dialect != Dialect.CATMAN && fitting(line) > 0) {
        input.warn(
            "skipped",
            line.number(),
            () ->
                "The row that starts "
                    + Input.quote(line.cell(0))
                    + " is skipped: it is not taken for data.");
      }
    }
    return best;
  }

  /** Whether a line is a sentence or a title, which spaces or commas happen to split. */
  private boolean isProse(Line line) {
    Line words = plain(line);
    boolean comment = line.cell(0).matches("[#%].*");
    if ((!spaced && !comment)
        || isNamedByUser(words)
        || (namesTheTime(words) && !(comment && hasExcess(words)))) {
      return false;
    }
    long prose = PROSE.matcher(String.join(" ", words.cells())).results().count();
    return (spaced && (hasExcess(words) || (comment && words.cells().size() < kinds.size() - 1)))
        || prose >= (spaced ? 1 : 2)
        || (comment
            && spaced
            && startsWithAClock()
            && words.cells().stream().allMatch(word -> word.matches("\\p{L}+")))
        || (spaced && words.cells().stream().anyMatch(word -> word.matches(".*\\p{L}[:,=]")));
  }

  /** Whether the first column holds times, which a row of names would call so. */
  private boolean startsWithAClock() {
    double[] last =
        lines.subList(Math.max(0, lines.size() - VOTING_ROWS), lines.size()).stream()
            .mapToDouble(line -> line.number(0, Numbers.EITHER))
            .filter(Double::isFinite)
            .toArray();
    return TimeLooks.isClock(last, true) && !TimeLooks.isCounter("", last);
  }

  private boolean isNamedByUser(Line line) {
    return line.cells().stream().anyMatch(input.options().askedFor());
  }

  private boolean namesTheTime(Line line) {
    return ColumnNames.isTime(line.cell(0)) || ColumnNames.mayBeTime(line.cell(0));
  }

  private boolean hasExcess(Line line) {
    return line.cells().stream().skip(kinds.size()).anyMatch(name -> !ColumnNames.isComment(name));
  }

  /** A row of names covers the columns with distinct words that are not units. */
  private double score(Line line) {
    long covered = Arrays.stream(valueColumns).filter(c -> !line.cell(c).isEmpty()).count();
    if (covered < valueColumns.length - 1 && covered <= valueColumns.length / 2 + 1) {
      // Too short, but plainly a header: taken, so that it is refused, unless there is a better
      // one.
      boolean header =
          covered >= 2
              && ColumnNames.isTime(line.cell(0))
              && line.cells().stream().noneMatch(cell -> CellKind.of(cell, placeholders).isValue());
      return header ? 0.05 : 0;
    }
    List<String> cells = line.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    if (cells.size() < Math.min(2, kinds.size()) && covered < valueColumns.length) {
      return 0;
    }
    SensorNames names = new SensorNames(cells);
    double expected =
        input.options().expected().stream().filter(n -> names.indexOf(n) >= 0).count();
    double words =
        cells.stream()
            .map(SensorNames::key)
            .distinct()
            .mapToDouble(key -> UNIT.matcher(key).matches() || Numbers.isNumber(key) ? 0.4 : 1)
            .sum();
    boolean timed = cells.stream().anyMatch(ColumnNames::isTime);
    double excess = Math.max(0, cells.size() - kinds.size());
    // Of two rows that look alike, the one nearer the data wins only if it alone names the time.
    return Math.max(0.1, words - 1.1 * excess) + 2 * expected + (timed ? 1.5 : 0);
  }

  /** Without the comment sign that NumPy and gnuplot put before the names. */
  private Line plain(Line line) {
    List<String> cells = new ArrayList<>();
    for (String cell : line.cells()) {
      // Where spaces part the cells, a unit in brackets belongs to the name before it.
      boolean unit =
          spaced
              && line.cells().size() > kinds.size()
              && !cells.isEmpty()
              && cell.matches("[\\[(].*[\\])]");
      cells.add(unit ? cells.remove(cells.size() - 1) + " " + cell : cell);
    }
    String first = cells.get(0);
    if ((first.equals("#") || first.equals("%")) && cells.size() > (spaced ? 1 : kinds.size())) {
      cells.remove(0);
    } else if (first.matches("[#%] +.*")
        || (first.startsWith("#") && ColumnNames.isTime(first.substring(1)))) {
      cells.set(0, first.substring(1).strip());
    }
    return new Line(line.number(), cells);
  }
}
