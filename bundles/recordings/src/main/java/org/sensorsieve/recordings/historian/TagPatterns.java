package org.sensorsieve.recordings.historian;

import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.table.CellKind;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.Line;
import org.sensorsieve.recordings.table.TimeColumn;

/** Tells by its rows whether a table has one for each tag, where its names do not. */
final class TagPatterns {
  private TagPatterns() {}

  /**
   * Without a column named as the value: rows share times that the tags tell apart; or tags take
   * turns; or the times start again where the tag changes.
   */
  static boolean holdsTags(
      Columns columns, List<Integer> tags, Set<Integer> times, int valueColumns)
      throws IOException {
    List<Line> sample = columns.table().sample();
    int tag = tags.get(0);
    if (sample.stream().anyMatch(line -> line.cell(tag).isEmpty())) {
      return false;
    }
    if (tags.stream().anyMatch(c -> tellsApart(columns, List.of(c), times))
        || tellsApart(columns, tags, times)
        || (columns.name(tag).isEmpty() && valueColumns <= 2)) {
      return true;
    }
    boolean named = ColumnNames.isTag(columns.name(tag));
    return (named && takesTurns(columns, tag))
        || ((named || valueColumns <= 2)
            && startsAgain(
                columns,
                tags,
                TimeColumn.among(
                    columns,
                    times.stream().mapToInt(Integer::intValue).sorted().toArray(),
                    Double.NaN)));
  }

  static boolean tellsApart(Columns columns, List<Integer> tags, Set<Integer> times) {
    List<Line> sample = columns.table().sample();
    long moments = sample.stream().map(line -> ColumnRoles.cells(line, times)).distinct().count();
    return moments < 0.75 * sample.size()
        && sample.stream().map(line -> ColumnRoles.cells(line, tags)).distinct().count()
            <= sample.size() / 2
        && sample.stream()
                .map(line -> List.of(ColumnRoles.cells(line, times), ColumnRoles.cells(line, tags)))
                .distinct()
                .count()
            > 0.9 * sample.size();
  }

  private static boolean takesTurns(Columns columns, int tag) {
    List<Line> sample = columns.table().sample();
    Collection<Long> counts =
        sample.stream()
            .collect(Collectors.groupingBy(line -> line.cell(tag), Collectors.counting()))
            .values();
    long changes =
        IntStream.range(1, sample.size())
            .filter(i -> !sample.get(i).cell(tag).equals(sample.get(i - 1).cell(tag)))
            .count();
    return changes > 0.6 * sample.size()
        && counts.size() <= sample.size() / 8
        && (columns.kind(tag) == CellKind.TEXT
            || 2 * Collections.min(counts) > Collections.max(counts));
  }

  /** Reads on to the first change of the tag, which may be far below the first rows. */
  static boolean startsAgain(Columns columns, List<Integer> tags, Optional<TimeColumn> time)
      throws IOException {
    List<Integer> named =
        tags.stream()
            .filter(c -> c.equals(tags.get(0)) || ColumnNames.isTag(columns.name(c)))
            .toList();
    List<String> first = ColumnRoles.cells(columns.table().sample().get(0), named);
    double began =
        time.map(column -> column.seconds(columns.table().sample().get(0))).orElse(Double.NaN);
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    try (DataRows data = new DataRows(columns, true)) {
      while (time.isPresent() && data.next()) {
        data.count();
        double seconds = time.get().seconds(data.row());
        if (Double.isNaN(seconds)) {
          continue;
        }
        if (!ColumnRoles.cells(data.row(), named).equals(first)) {
          return low < high && Math.abs(seconds - began) < (high - low) / 2;
        }
        low = Math.min(low, seconds);
        high = Math.max(high, seconds);
      }
    }
    return false;
  }

  /** Numbers that recur at each time may name tags, or count the samples of a second. */
  static void refuseUnnamedTags(Columns columns, Set<Integer> times, List<Integer> numbers) {
    if (times.isEmpty() || numbers.size() < 2 || columns.input().options().ignoresTimes()) {
      return;
    }
    for (int column : numbers.subList(0, Math.min(3, numbers.size() - 1))) {
      if (ColumnRoles.isWhole(columns, column)
          && takesTurns(columns, column)
          && tellsApart(columns, List.of(column), times)) {
        throw columns
            .input()
            .error(
                "Rows share their times, and "
                    + columns.label(column)
                    + " tells them apart. If it names sensors, give --tag-column "
                    + (column + 1)
                    + "; if not, --tag-column none.");
      }
    }
  }
}
