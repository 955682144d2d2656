package org.sensorsieve.recordings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.SensorNames;

/** The columns of a table: their names, their numbers in the sample, and which hold times. */
final class Columns {
  private static final int FEWEST_FOR_PATTERN = 8;
  private static final int FEWEST_FOR_STRICT = 200;
  private static final double JITTERY = 0.6;
  private static final double STRICT = 0.001;

  private final Table table;
  private final List<String> names;
  private final Numbers numbers;
  private final boolean namesItsTime;
  private final double[][] values;

  Columns(Table table) {
    this.table = table;
    names = findNames(table);
    values = new double[names.size()][];
    namesItsTime =
        where(
                    c ->
                        kind(c) == CellKind.STAMP
                            || (kind(c) == CellKind.NUMBER && ColumnNames.isTime(name(c))))
                .length
            > 0;
    numbers =
        DecimalMark.of(
            table.input(),
            table.syntax().separator(),
            table.sample(),
            where(column -> kind(column) == CellKind.NUMBER));
  }

  private static List<String> findNames(Table table) {
    int width = table.kinds().size();
    Line header = table.names().map(line -> aligned(table, line)).orElse(new Line(0, List.of()));
    List<String> names = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      names.add(ColumnNames.tidy(header.cell(column)));
    }
    while (width > 0
        && names.get(width - 1).isEmpty()
        && table.kinds().get(width - 1) == CellKind.EMPTY) {
      names.remove(--width);
    }
    List<String> given = table.input().options().names();
    if (given.isEmpty()) {
      return names;
    }
    if (given.size() != width && given.size() != width - 1) {
      throw table
          .input()
          .error("--names has " + given.size() + " names, but there are " + width + " columns.");
    }
    // One name fewer leaves the first column, the time, as it is.
    return Stream.concat(names.stream().limit(width - given.size()), given.stream()).toList();
  }

  /** A header that is too short names other columns than it stands above. */
  private static Line aligned(Table table, Line header) {
    List<CellKind> kinds = table.kinds();
    int filled =
        1 + Math.max(kinds.lastIndexOf(CellKind.NUMBER), kinds.lastIndexOf(CellKind.STAMP));
    if (header.cells().size() >= filled || !table.input().options().names().isEmpty()) {
      return header;
    }
    // R leaves its row numbers unnamed, and a space splits a stamp under one name in two.
    boolean rowNumbers =
        IntStream.range(0, Math.min(FEWEST_FOR_PATTERN, table.sample().size()))
            .allMatch(i -> table.sample().get(i).cell(0).equals(Integer.toString(i + 1)));
    if (header.cells().size() + 1 == filled
        && (rowNumbers
            || (kinds.get(0) == CellKind.STAMP
                && (kinds.get(1) == CellKind.STAMP || !ColumnNames.isTime(header.cell(0)))))) {
      return new Line(
          header.number(), Stream.concat(Stream.of(""), header.cells().stream()).toList());
    }
    throw table
        .input()
        .error(
            header.number(),
            "The header has "
                + header.cells().size()
                + " names, but the rows have "
                + filled
                + " cells. Give --names, --header-line or --separator.");
  }

  Table table() {
    return table;
  }

  Input input() {
    return table.input();
  }

  Numbers numbers() {
    return numbers;
  }

  int width() {
    return names.size();
  }

  /** The name in the file, which may be empty. */
  String name(int column) {
    return names.get(column);
  }

  /** How to point at a column in a message. */
  String label(int column) {
    return name(column).isEmpty()
        ? "column " + (column + 1)
        : "column " + Input.quote(name(column));
  }

  CellKind kind(int column) {
    return table.kinds().get(column);
  }

  int[] where(IntPredicate test) {
    return IntStream.range(0, width()).filter(test).toArray();
  }

  /** The column's numbers in the sample. */
  double[] values(int column) {
    if (values[column] == null) {
      double[] found = new double[table.sample().size()];
      int count = 0;
      for (Line line : table.sample()) {
        found[count] = numbers.parse(line.cell(column));
        count += Double.isFinite(found[count]) ? 1 : 0;
      }
      values[column] = Arrays.copyOf(found, count);
    }
    return values[column];
  }

  long distinct(int column) {
    return table.sample().stream().map(line -> line.cell(column)).distinct().count();
  }

  /** Whether the column counts rows, by its name or because it goes up in ones. */
  boolean isCounter(int column) {
    if (kind(column) != CellKind.NUMBER
        || Math.abs(numbers.parse(table.sample().get(0).cell(column)) % 1) > 0) {
      return false;
    }
    double[] counts = values(column);
    int ones = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != Math.rint(counts[i])) {
        return false;
      }
      ones += i > 0 && Math.abs(counts[i] - counts[i - 1]) == 1 && isOneWay(counts, i) ? 1 : 0;
    }
    return ColumnNames.isCounter(name(column))
        || (counts.length >= FEWEST_FOR_PATTERN && ones >= 0.95 * (counts.length - 1));
  }

  private static boolean isOneWay(double[] counts, int i) {
    return i == 1 || counts[i] != counts[i - 2];
  }

  /** Whether the column holds times: by its cells, by its name, or by rising like a clock. */
  boolean isTime(int column) {
    if (kind(column) != CellKind.NUMBER) {
      return kind(column) == CellKind.STAMP;
    }
    String name = name(column);
    if (ColumnNames.isTime(name)) {
      return true;
    }
    if (ColumnNames.mayBeTime(name)) {
      return risesEvenly(column, 3, JITTERY);
    }
    return !namesItsTime
        && !isCounter(column)
        && risesEvenly(column, FEWEST_FOR_PATTERN, column == 0 ? JITTERY : STRICT);
  }

  private boolean risesEvenly(int column, int fewest, double tolerance) {
    double[] times = values(column);
    if (times.length < fewest || (tolerance == STRICT && times.length < FEWEST_FOR_STRICT)) {
      return false;
    }
    double[] steps = new double[times.length - 1];
    Arrays.setAll(steps, i -> times[i + 1] - times[i]);
    Arrays.sort(steps);
    double usual = steps[steps.length / 2];
    int rare = steps.length / 10;
    return usual != 0
        && Math.abs(steps[rare] - usual) < tolerance * Math.abs(usual)
        && Math.abs(steps[steps.length - 1 - rare] - usual) < tolerance * Math.abs(usual)
        && steps[steps.length / 100] * steps[steps.length - 1 - steps.length / 100] >= 0;
  }

  /** The column that the user named as the time, or -1. */
  int statedTime() {
    String stated = input().options().timeColumn();
    if (stated.isEmpty() || input().options().ignoresTimes()) {
      return -1;
    }
    int column = new SensorNames(names).indexOf(stated);
    if (column < 0 && stated.matches("\\d{1,5}")) {
      column = Integer.parseInt(stated) - 1;
    }
    if (column < 0 || column >= width() || !kind(column).isValue()) {
      throw input()
          .error(
              "--time-column "
                  + Input.quote(stated)
                  + " is not a column of times. The columns are "
                  + SensorNames.some(names)
                  + ".");
    }
    return column;
  }
}
