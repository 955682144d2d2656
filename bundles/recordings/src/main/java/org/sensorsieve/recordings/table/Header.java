package org.sensorsieve.recordings.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Numbers;

/**
 * The names that a table begins with, and how a later row of names, in files that were joined, maps
 * onto them.
 */
final class Header {
  private static final Pattern UNIT = Pattern.compile(" ?[\\[(][^\\[(]*[\\])]$");
  private static final Pattern COMMENT_SIGN = Pattern.compile("^[#%] *");

  private final List<String> names;
  private final Set<String> known;

  Header(Line line) {
    names = line.cells().stream().map(Header::key).toList();
    known =
        names.stream()
            .filter(name -> !name.isEmpty())
            .map(Header::withoutUnit)
            .collect(Collectors.toSet());
  }

  /** The row's keys, if it is a row of names. A comment must be nothing but. */
  Optional<List<String>> namesIn(Line line) {
    List<String> keys = new ArrayList<>(line.cells().stream().map(Header::key).toList());
    boolean comment = line.cell(0).matches("[#%].*");
    if (comment && keys.get(0).isEmpty() && keys.size() > names.size()) {
      keys.remove(0);
    }
    long filled = keys.stream().filter(key -> !key.isEmpty()).count();
    long found = keys.stream().map(Header::withoutUnit).filter(known::contains).count();
    boolean named =
        comment
            ? found == filled && 2 * found > known.size()
            : 2 * found > filled
                || (!names.get(0).isEmpty()
                    && keys.get(0).equals(names.get(0))
                    && filled > 1
                    && keys.stream().noneMatch(Numbers::isNumber));
    return named ? Optional.of(keys) : Optional.empty();
  }

  /** Whether a row is one of names, but not of these in this order. */
  boolean isChangedBy(Line line) {
    return namesIn(line).filter(keys -> !keys.equals(names)).isPresent();
  }

  /**
   * For each of the first columns, its place among later names, or -1. Equal names keep their
   * order.
   */
  int[] placesIn(List<String> later) {
    Map<String, Deque<Integer>> free = new HashMap<>();
    for (int place = 0; place < later.size(); place++) {
      free.computeIfAbsent(later.get(place), name -> new ArrayDeque<>()).add(place);
    }
    return names.stream()
        .mapToInt(
            name ->
                Objects.requireNonNullElse(free.getOrDefault(name, new ArrayDeque<>()).poll(), -1))
        .toArray();
  }

  /** Whether a column that later names lack is among them with another unit. */
  boolean changesUnit(int column, List<String> later) {
    return !names.get(column).isEmpty()
        && later.stream()
            .filter(name -> !names.contains(name))
            .map(Header::withoutUnit)
            .anyMatch(withoutUnit(names.get(column))::equals);
  }

  private static String key(String cell) {
    return SensorNames.key(
        COMMENT_SIGN
            .matcher(ColumnNames.tidy(cell.substring(0, Math.min(cell.length(), 1000))))
            .replaceFirst(""));
  }

  private static String withoutUnit(String key) {
    return UNIT.matcher(key).replaceFirst("");
  }
}
