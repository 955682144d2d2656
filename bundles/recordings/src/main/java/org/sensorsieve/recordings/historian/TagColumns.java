package org.sensorsieve.recordings.historian;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.RowCursor;

/**
 * Finds the fewest columns that tell the sensors apart. It takes a pass over the whole table, for
 * the first rows of an export in order of tag show only one.
 */
final class TagColumns {
  /** The first times of each series, which show whether two run side by side. */
  private static final int MOMENTS = 8;

  private final Map<List<String>, Set<Double>> series = new HashMap<>();

  private TagColumns() {}

  static List<Integer> of(Columns columns, ColumnRoles layout) throws IOException {
    List<Integer> candidates = layout.tags();
    if (candidates.size() == 1 || !columns.input().options().tagColumns().isEmpty()) {
      return candidates;
    }
    TagColumns found = new TagColumns();
    try (DataRows data = new DataRows(columns, true)) {
      while (data.next()) {
        RowCursor row = data.row();
        double seconds = layout.time().map(time -> time.seconds(row)).orElse(0.0);
        if (Double.isNaN(seconds)) {
          data.takeHeader();
        } else if (row.size() > Collections.max(candidates)) {
          data.count();
          Set<Double> moments =
              found.series.computeIfAbsent(
                  ColumnRoles.cells(row, candidates).stream()
                      .map(HistorianExport::limited)
                      .toList(),
                  key -> new HashSet<>());
          SizeLimits.checkWidth(columns.input(), found.series.size(), "tags");
          if (moments.size() < MOMENTS) {
            moments.add(seconds);
          }
        }
      }
    }
    return found
        .fewest(place -> ColumnNames.isTag(columns.name(candidates.get(place))), candidates.size())
        .stream()
        .map(candidates::get)
        .sorted()
        .toList();
  }

  private List<Integer> fewest(IntPredicate named, int candidates) {
    List<Integer> key = new ArrayList<>(List.of(0));
    for (int place = 1; place < candidates; place++) {
      List<Integer> finer = Stream.concat(key.stream(), Stream.of(place)).toList();
      if (groups(finer).size() > groups(key).size()
          && (named.test(place) || moments(finer) > 1.2 * moments(key))) {
        key.add(place);
      }
    }
    for (int i = key.size() - 1; i >= 0 && key.size() > 1; i--) {
      List<Integer> without = new ArrayList<>(key);
      without.remove(i);
      if (groups(without).size() == groups(key).size()) {
        key = without;
      }
    }
    return key;
  }

  /** The pairs of a series and a time. A column adds some if it parts readings of one time. */
  private long moments(List<Integer> key) {
    return groups(key).values().stream().mapToLong(Set::size).sum();
  }

  private Map<List<String>, Set<Double>> groups(List<Integer> key) {
    Map<List<String>, Set<Double>> groups = new HashMap<>();
    series.forEach(
        (cells, moments) ->
            groups
                .computeIfAbsent(key.stream().map(cells::get).toList(), k -> new HashSet<>())
                .addAll(moments));
    return groups;
  }
}
