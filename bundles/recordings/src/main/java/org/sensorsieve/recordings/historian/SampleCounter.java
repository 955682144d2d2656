package org.sensorsieve.recordings.historian;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.sensorsieve.recordings.table.CellKind;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.Line;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.Counting;
import org.sensorsieve.recordings.time.TimeFields;

/** Finds the column that numbers each tag's samples, in a table that has no times. */
final class SampleCounter {
  /** The share of a counter's steps that are ones. The others are lost samples. */
  private static final double ONES = 0.8;

  private SampleCounter() {}

  /** The counter as a time, if several tags run through the same numbers. It needs a rate. */
  static Optional<TimeColumn> of(Columns columns, List<Integer> tags) throws IOException {
    OptionalDouble rate = columns.input().options().rate();
    Optional<Counting> counting = Optional.of(new Counting(1 / rate.orElse(1), 0, false));
    for (int column : columns.where(c -> !tags.isEmpty() && counts(columns, c, tags))) {
      Optional<TimeColumn> time =
          Optional.of(new TimeColumn(columns, column, -1, counting, TimeFields.NONE, "", false));
      if (TagPatterns.tellsApart(columns, tags, Set.of(column))
          || TagPatterns.startsAgain(columns, tags, time)) {
        if (rate.isEmpty()) {
          throw columns
              .input()
              .error(
                  "Its "
                      + columns.label(column)
                      + " counts each tag's samples, but nothing tells their rate. Give --rate HZ.");
        }
        return time;
      }
    }
    return Optional.empty();
  }

  private static boolean counts(Columns columns, int column, List<Integer> tags) {
    if (tags.contains(column)
        || columns.kind(column) != CellKind.NUMBER
        || !ColumnRoles.isWhole(columns, column)) {
      return false;
    }
    Map<List<String>, Double> last = new HashMap<>();
    int ones = 0;
    for (Line line : columns.table().sample()) {
      double count = columns.numbers().parse(line.cell(column));
      Double before = last.put(ColumnRoles.cells(line, tags), count);
      ones += before != null && count - before == 1 ? 1 : 0;
    }
    return ones > ONES * (columns.table().sample().size() - last.size());
  }
}
