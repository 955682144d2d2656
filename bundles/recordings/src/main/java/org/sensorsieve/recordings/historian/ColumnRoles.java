package org.sensorsieve.recordings.historian;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Quality;
import org.sensorsieve.recordings.input.ReadOptions;
import org.sensorsieve.recordings.table.CellKind;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.Dialect;
import org.sensorsieve.recordings.table.RowCells;
import org.sensorsieve.recordings.table.TimeColumn;

/**
 * The roles of the columns of a table that has a row for each tag and time.
 *
 * @param tags the columns that may name a row's tag, the likeliest first
 * @param values one column for each sensor of a tag; or, if {@code alternatives}, one for each type
 *     in which its only value may be stored
 */
public record ColumnRoles(
    List<Integer> tags,
    List<Integer> values,
    boolean alternatives,
    List<Quality.Column> qualities,
    Optional<TimeColumn> time) {
  private static final Pattern ABOUT =
      Pattern.compile(
          "(eng(ineering)? ?)?(units?|uom).*|einheit|.*(value|detail)|marker|substituted|annotated");

  /** The layout, if the table has this shape. */
  static Optional<ColumnRoles> of(Columns columns) throws IOException {
    Input input = columns.input();
    List<String> stated = input.options().tagColumns();
    if (columns.table().dialect() != Dialect.PLAIN || stated.equals(List.of("none"))) {
      return Optional.empty();
    }
    Set<Integer> times =
        Set.copyOf(where(columns, c -> columns.isTime(c) || c == columns.statedTime()));
    Optional<TimeColumn> counter =
        times.isEmpty() && !input.options().ignoresTimes()
            ? SampleCounter.of(
                columns, stated.isEmpty() ? candidates(columns, c -> true) : stated(columns))
            : Optional.empty();
    return of(columns, counter.map(time -> Set.of(time.column())).orElse(times), counter);
  }

  private static Optional<ColumnRoles> of(
      Columns columns, Set<Integer> times, Optional<TimeColumn> counter) throws IOException {
    Input input = columns.input();
    List<String> stated = input.options().tagColumns();
    List<Integer> codes =
        where(
            columns,
            c ->
                Quality.isName(columns.name(c))
                    && (columns.holdsCodes(c)
                        || columns.kind(c) == CellKind.EMPTY
                        || !columns.name(c).equalsIgnoreCase("q")));
    IntPredicate free = c -> !times.contains(c) && !codes.contains(c);
    List<Integer> named = where(columns, c -> free.test(c) && ColumnNames.isValue(columns.name(c)));
    List<Integer> tags =
        stated.isEmpty()
            ? candidates(columns, c -> free.test(c) && !named.contains(c))
            : stated(columns);
    List<Integer> numbers =
        where(
            columns,
            c ->
                free.test(c)
                    && columns.kind(c) == CellKind.NUMBER
                    && !tags.contains(c)
                    && !isAboutTheRow(columns, c));
    if (tags.isEmpty()) {
      int[] blank =
          columns.where(
              c -> columns.kind(c) == CellKind.EMPTY && ColumnNames.isTag(columns.name(c)));
      if (blank.length > 0 && !named.isEmpty()) {
        throw input.error(
            "Its " + columns.label(blank[0]) + " names no tags. Fill it in, or give --tag-column.");
      }
      TagPatterns.refuseUnnamedTags(columns, times, numbers);
      return Optional.empty();
    }
    boolean oneValue =
        !named.isEmpty()
            && (named.size() == 1
                || named.stream()
                        .filter(
                            c -> columns.values(c).length > 0.9 * columns.table().sample().size())
                        .count()
                    <= 1
                || numbers.size() > named.size());
    boolean plainly =
        !stated.isEmpty()
            || counter.isPresent()
            || (oneValue && ColumnNames.isTag(columns.name(tags.get(0))));
    if (!plainly && (times.isEmpty() || numbers.isEmpty())) {
      return Optional.empty();
    }
    if (times.isEmpty() && !input.options().ignoresTimes()) {
      throw input.error(
          "It has a row for each tag, so it needs a column of times. Name it with --time-column.");
    }
    if (!plainly && !TagPatterns.holdsTags(columns, tags, times, numbers.size())) {
      return Optional.empty();
    }
    Optional<TimeColumn> time =
        input.options().ignoresTimes() || counter.isPresent()
            ? counter
            : TimeColumn.among(
                columns, times.stream().mapToInt(Integer::intValue).sorted().toArray(), Double.NaN);
    List<Integer> values = oneValue ? named : withLateOnes(columns, numbers, free);
    return Optional.of(of(columns, tags, values, oneValue, codes, time));
  }

  /** Row numbers, and labels that the caller does not know as sensors. */
  private static boolean isAboutTheRow(Columns columns, int column) {
    String name = columns.name(column);
    ReadOptions options = columns.input().options();
    return columns.isLabel(column)
        ? Stream.concat(options.sensors().stream(), options.expected().stream())
            .noneMatch(sensor -> sensor.endsWith("/" + name))
        : (ColumnNames.isCounter(name) || (column == 0 && name.isEmpty()))
            && columns.isCounter(column);
  }

  /** Among several quantities, also those that the tags of the first rows do not measure. */
  private static List<Integer> withLateOnes(
      Columns columns, List<Integer> numbers, IntPredicate free) {
    return where(
        columns,
        c ->
            numbers.contains(c)
                || (numbers.size() > 1
                    && free.test(c)
                    && columns.kind(c) == CellKind.EMPTY
                    && !columns.name(c).isEmpty()
                    && !ColumnNames.isTag(columns.name(c))
                    && !isRemark(columns.name(c))));
  }

  private static boolean isRemark(String name) {
    return ColumnNames.isComment(name)
        || ABOUT.matcher(SensorNames.key(Input.shorten(name))).matches();
  }

  private static ColumnRoles of(
      Columns columns,
      List<Integer> tags,
      List<Integer> numbers,
      boolean oneValue,
      List<Integer> codes,
      Optional<TimeColumn> time) {
    Input input = columns.input();
    List<Integer> values = new ArrayList<>(numbers);
    values.sort(
        Comparator.comparing(
            c -> oneValue && !SensorNames.key(columns.name(c)).startsWith("value")));
    List<Integer> qualities = new ArrayList<>(codes);
    unnamedQuality(columns, tags, values, oneValue)
        .filter(c -> codes.isEmpty())
        .ifPresent(qualities::add);
    values.removeAll(qualities);
    if (values.isEmpty()) {
      throw input.error("It has a row for each tag, but no column of values.");
    }
    return new ColumnRoles(
        tags.stream().filter(c -> !qualities.contains(c)).toList(),
        values,
        oneValue,
        qualities.stream()
            .map(
                c ->
                    new Quality.Column(
                        c,
                        Quality.Column.ALL,
                        codes.contains(c) ? SensorNames.key(columns.name(c)) : "quality"))
            .toList(),
        time);
  }

  /** In a table without telling names: a second column of few codes, or of words such as Good. */
  private static Optional<Integer> unnamedQuality(
      Columns columns, List<Integer> tags, List<Integer> values, boolean oneValue) {
    if (!oneValue
        && values.size() == 2
        && columns.holdsCodes(values.get(1))
        && !columns.holdsCodes(values.get(0))) {
      return Optional.of(values.get(1));
    }
    return tags.stream()
        .skip(1)
        .filter(c -> c > values.get(0) && columns.name(c).isEmpty())
        .findFirst();
  }

  /**
   * Columns of text, and of whole numbers under a name such as "node": named ones and words first.
   */
  private static List<Integer> candidates(Columns columns, IntPredicate free) {
    List<Integer> found =
        new ArrayList<>(
            where(
                columns,
                c ->
                    free.test(c)
                        && (ColumnNames.isTag(columns.name(c))
                            ? columns.kind(c) == CellKind.TEXT
                                || (columns.kind(c) == CellKind.NUMBER && isWhole(columns, c))
                            : columns.kind(c) == CellKind.TEXT && !isRemark(columns.name(c)))));
    found.sort(
        Comparator.<Integer, Boolean>comparing(c -> !ColumnNames.isTag(columns.name(c)))
            .thenComparing(c -> columns.kind(c) != CellKind.TEXT));
    // Words that change far more often than the likeliest tag are messages.
    long most =
        found.size() < 2
            ? 0
            : Math.max(4 * columns.distinct(found.get(0)), columns.table().sample().size() / 3);
    return found.stream()
        .filter(
            c ->
                c.equals(found.get(0))
                    || ColumnNames.isTag(columns.name(c))
                    || columns.distinct(c) <= most)
        .toList();
  }

  private static List<Integer> stated(Columns columns) {
    return columns.input().options().tagColumns().stream()
        .map(name -> columns.stated("--tag-column", name))
        .toList();
  }

  static boolean isWhole(Columns columns, int column) {
    return Arrays.stream(columns.values(column)).allMatch(value -> value == Math.rint(value));
  }

  static List<String> cells(RowCells row, Collection<Integer> columns) {
    return columns.stream().map(row::cell).toList();
  }

  private static List<Integer> where(Columns columns, IntPredicate test) {
    return Arrays.stream(columns.where(test)).boxed().toList();
  }
}
