package org.sensorsieve.recordings.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Quality;
import org.sensorsieve.recordings.input.Selection;
import org.sensorsieve.recordings.input.UnitNames;
import org.sensorsieve.recordings.time.Stamp;
import org.sensorsieve.recordings.time.TimeFields;
import org.sensorsieve.recordings.time.TimeLooks;

/** The columns of a table: their names, their numbers in the sample, and which hold times. */
public final class Columns {
  private final Table table;
  private final List<String> names;
  private final Numbers numbers;
  private final boolean namesItsTime;
  private final double[][] values;
  private final TimeFields fields;
  private final int coarseTime;

  public Columns(Table table) {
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
    IntFunction<double[]> numeric = c -> kind(c) == CellKind.NUMBER ? values(c) : new double[0];
    int[] stamps = where(c -> kind(c) == CellKind.STAMP);
    int[] counts =
        where(
            c ->
                kind(c) == CellKind.NUMBER
                    && (ColumnNames.isTime(name(c)) || ColumnNames.mayBeTime(name(c))));
    TimeFields alone =
        stamps.length > 0 ? TimeFields.NONE : TimeFields.of(names, numeric, new double[0]);
    if (stamps.length > 0) {
      coarseTime = mostTelling(stamps);
      boolean whole = stamps(coarseTime).noneMatch(stamp -> Math.abs(stamp.seconds() % 1) > 0);
      double[] clock =
          whole
              ? stamps(coarseTime)
                  .mapToDouble(stamp -> stamp.epoch("dmy"))
                  .filter(Double::isFinite)
                  .toArray()
              : new double[0];
      fields = clock.length == 0 ? TimeFields.NONE : TimeFields.of(names, numeric, clock);
    } else {
      coarseTime =
          alone.isEmpty() && counts.length > 0 && values(counts[0]).length > 0 ? counts[0] : -1;
      fields = coarseTime < 0 ? alone : TimeFields.ofSeconds(names, numeric, coarseTime);
    }
  }

  /** Of some columns, the first that tells most rows apart. */
  int mostTelling(int[] columns) {
    int best = columns[0];
    long most = columns.length == 1 ? 0 : distinct(best);
    for (int i = 1; i < columns.length; i++) {
      long count = distinct(columns[i]);
      best = count > most ? columns[i] : best;
      most = Math.max(most, count);
    }
    return best;
  }

  Stream<Stamp> stamps(int column) {
    return table.sample().stream().flatMap(line -> Stamp.parse(line.cell(column)).stream());
  }

  /** The columns that each hold a field of the time. */
  public TimeFields fields() {
    return fields;
  }

  /** The column of times that the fields make finer, or -1 if they stand alone. */
  int coarseTime() {
    return coarseTime;
  }

  /** How many columns the row of names stands to the left of those that it names. */
  int shift() {
    return table
        .names()
        .map(line -> aligned(table, line).cells().size() - line.cells().size())
        .orElse(0);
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
    int named = header.cells().size();
    while (named > 0 && header.cell(named - 1).isEmpty()) {
      named--;
    }
    if ((header.cells().size() >= filled && 2 * named > filled)
        || !table.input().options().names().isEmpty()) {
      return header;
    }
    // R leaves its row numbers unnamed, and a space splits a stamp under one name in two.
    boolean rowNumbers =
        IntStream.range(0, Math.min(TimeLooks.FEWEST_FOR_PATTERN, table.sample().size()))
            .allMatch(i -> table.sample().get(i).cell(0).equals(Integer.toString(i + 1)));
    if (header.cells().size() + 1 == filled
        && 2 * named >= filled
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
                + named
                + " names, but the rows have "
                + filled
                + " cells. Give --names with one for each column, or else --header-line or --separator.");
  }

  public Table table() {
    return table;
  }

  public Input input() {
    return table.input();
  }

  public Numbers numbers() {
    return numbers;
  }

  public int width() {
    return names.size();
  }

  /** The name in the file, which may be empty. */
  public String name(int column) {
    return names.get(column);
  }

  /** Each column's unit as the header states it, or empty text. */
  public List<String> units() {
    long namesLine = table.names().map(Line::number).orElse(Long.MAX_VALUE);
    int[] numeric = where(c -> kind(c) == CellKind.NUMBER);
    Predicate<Line> ofUnits =
        line ->
            table.dialect() != Dialect.PLAIN
                || 2 * Arrays.stream(numeric).filter(c -> UnitNames.isUnit(line.cell(c))).count()
                    >= numeric.length;
    Optional<Line> row =
        table.dialect() == Dialect.LVM
            ? table.headerRow("Y_Unit_Label")
            : table.header().stream()
                .filter(line -> line.number() > namesLine)
                .filter(ofUnits)
                .findFirst();
    return IntStream.range(0, width())
        .mapToObj(c -> row.map(line -> UnitNames.of(line.cell(c))).orElse(""))
        .toList();
  }

  /** How to point at a column in a message. */
  public String label(int column) {
    return name(column).isEmpty()
        ? "column " + (column + 1)
        : "column " + Input.quote(name(column));
  }

  public CellKind kind(int column) {
    return table.kinds().get(column);
  }

  public int[] where(IntPredicate test) {
    return IntStream.range(0, width()).filter(test).toArray();
  }

  /** The column's numbers in the sample. */
  public double[] values(int column) {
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

  public long distinct(int column) {
    return table.sample().stream().map(line -> line.cell(column)).distinct().count();
  }

  /** Whether the column counts rows, by its name or because it goes up in ones. */
  public boolean isCounter(int column) {
    if (kind(column) != CellKind.NUMBER
        || Math.abs(numbers.parse(table.sample().get(0).cell(column)) % 1) > 0) {
      return false;
    }
    return TimeLooks.isCounter(name(column), values(column));
  }

  /** Whether the column holds times: by its cells, by its name, or by rising like a clock. */
  public boolean isTime(int column) {
    if (kind(column) != CellKind.NUMBER) {
      return kind(column) == CellKind.STAMP;
    }
    String name = name(column);
    if (ColumnNames.isTime(name)
        || fields.uses(column)
        || (column == coarseTime && !fields.isEmpty())) {
      return true;
    }
    if (ColumnNames.mayBeTime(name)) {
      return TimeLooks.ticks(values(column));
    }
    if (namesItsTime || !fields.isEmpty() || isCounter(column)) {
      return false;
    }
    return TimeLooks.isClock(values(column), column == 0)
        || (column == 0 && input().options().rate().isEmpty() && TimeLooks.areDates(values(0)));
  }

  /** Whether the column holds the classes that someone gave to the rows. */
  public boolean isLabel(int column) {
    return kind(column) == CellKind.NUMBER
        && ColumnNames.isLabel(name(column))
        && Arrays.stream(values(column)).allMatch(value -> value == Math.rint(value));
  }

  /** Whether the column's first cells are words, or few whole numbers. */
  public boolean holdsCodes(int column) {
    return kind(column) == CellKind.TEXT
        || (kind(column) == CellKind.NUMBER && Quality.areCodes(values(column)));
  }

  /** The column that the user named as the time, or -1. */
  public int statedTime() {
    String stated = input().options().timeColumn();
    if (stated.isEmpty() || input().options().ignoresTimes()) {
      return -1;
    }
    int column = stated("--time-column", stated);
    if (!kind(column).isValue()) {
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

  /** The column that an option gives by name, or by a number that counts from 1. */
  public int stated(String option, String stated) {
    return Selection.column(input(), names, option, stated);
  }
}
