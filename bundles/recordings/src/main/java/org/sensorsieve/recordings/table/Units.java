package org.sensorsieve.recordings.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sensorsieve.recordings.input.UnitNames;

/** Units that stand in the cells, after each number, as a dashboard formats them. */
final class Units {
  private static final Pattern MEASURE =
      Pattern.compile(
          "([-+−]?[\\d.,]*\\d(?:[eE][-+]?\\d+)?)[ \\u00a0\\u202f]?" + "(" + UnitNames.USUAL + ")");
  private static final int LONGEST = 40;
  private static final int ROWS = 50;

  private Units() {}

  /** The number and the unit as groups 1 and 2, if the cell is such. */
  static Optional<MatchResult> of(CharSequence cell) {
    if (cell.length() > LONGEST || cell.chars().allMatch(c -> c >= '+' && c <= ':')) {
      return Optional.empty();
    }
    Matcher measure = MEASURE.matcher(cell);
    return measure.matches() ? Optional.of(measure) : Optional.empty();
  }

  /**
   * The columns in which many of the last lines have a unit. Names such as 1A and 10m have none.
   */
  static Set<Integer> columns(List<Line> lines) {
    List<Line> last = lines.subList(Math.max(0, lines.size() - ROWS), lines.size());
    Map<Integer, Set<String>> measures = new HashMap<>();
    Map<Integer, Integer> counts = new HashMap<>();
    for (Line line : last) {
      for (int column = 0; column < line.cells().size(); column++) {
        if (of(line.cell(column)).isPresent()) {
          counts.merge(column, 1, Integer::sum);
          measures.computeIfAbsent(column, c -> new HashSet<>()).add(line.cell(column));
        }
      }
    }
    measures
        .entrySet()
        .removeIf(
            column ->
                counts.getOrDefault(column.getKey(), 0) <= Math.max(1, last.size() / 10)
                    || (column.getValue().size() < last.size() / 2
                        && column.getValue().stream()
                            .allMatch(cell -> cell.matches("\\d+\\p{L}+"))));
    return Set.copyOf(measures.keySet());
  }
}
