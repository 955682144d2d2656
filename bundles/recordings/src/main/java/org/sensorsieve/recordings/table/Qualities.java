package org.sensorsieve.recordings.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sensorsieve.recordings.input.Quality;

/** The columns of a table that say which readings are good. */
public final class Qualities {
  private final Columns columns;
  private final List<Quality.Column> found;
  private final List<Quality> qualities;
  private final List<Set<String>> bad = new ArrayList<>();

  public Qualities(Columns columns, List<Quality.Column> found) {
    this.columns = columns;
    this.found = found;
    qualities =
        found.stream()
            .map(c -> new Quality(columns.input(), columns.name(c.index()), c.word()))
            .toList();
  }

  public boolean isEmpty() {
    return found.isEmpty();
  }

  /** Notes a row's codes, in a pass before any is judged. */
  public void see(RowCursor row) {
    for (int q = 0; q < found.size(); q++) {
      qualities.get(q).see(row.line(), row.cell(found.get(q).index()));
    }
  }

  /**
   * Ends that pass. A historian may write several codes for a reading: the clear ones are enough.
   */
  public void settle() {
    boolean clearForAll =
        IntStream.range(0, found.size())
            .anyMatch(
                q -> found.get(q).owner() == Quality.Column.ALL && qualities.get(q).isClear());
    boolean given = !columns.input().options().goodQuality().isEmpty();
    bad.clear();
    for (int q = 0; q < found.size(); q++) {
      boolean needless =
          clearForAll
              && found.get(q).owner() == Quality.Column.ALL
              && !qualities.get(q).isClear()
              && !(given && q == 0);
      bad.add(needless ? Set.of() : qualities.get(q).bad());
    }
  }

  /** Whether a row's reading in a column is not good, with a warning. */
  public boolean isBad(RowCursor row, int column) {
    for (int q = 0; q < bad.size(); q++) {
      if (found.get(q).covers(column)
          && !bad.get(q).isEmpty()
          && bad.get(q).contains(row.cell(found.get(q).index()))) {
        qualities.get(q).warn(row.line(), row.cell(found.get(q).index()));
        return true;
      }
    }
    return false;
  }
}
