package org.sensorsieve.recordings.table;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;

/** Finds how a table spells its numbers, or refuses to guess. */
final class DecimalMark {
  private static final Pattern EITHER_WAY = Pattern.compile("\\D?[1-9]\\d{0,2}[.,]\\d{3}\\D?");

  private static final Pattern BARE = Pattern.compile("-?[1-9]\\d{0,2}");

  /** So many different cells are a habit of the writer, and not a few that were typed in. */
  private static final int COMMON = 5;

  /** For the point and for the comma: proven decimal, and a cell that could be a thousand. */
  private final boolean[] proven = new boolean[2];

  private final @Nullable Cell[] doubtful = new Cell[2];
  private boolean groups;

  private record Cell(long line, String text) {}

  private DecimalMark() {}

  static Numbers of(Input input, char separator, List<Line> rows, int[] columns) {
    if (!input.options().decimal().isEmpty()) {
      return input.options().decimal().equals("point")
          ? Numbers.GROUPED_POINT
          : Numbers.GROUPED_COMMA;
    }
    DecimalMark evidence = new DecimalMark();
    for (Line row : rows) {
      for (int column : columns) {
        evidence.see(row.number(), row.cell(column));
      }
    }
    evidence.weighThousands(rows, columns);
    return evidence.decide(input, separator);
  }

  private void see(long line, String cell) {
    int point = cell.lastIndexOf('.');
    int comma = cell.lastIndexOf(',');
    int last = point > comma ? 0 : 1;
    boolean both = point >= 0 && comma >= 0;
    if (point == comma || (proven[last] && !both) || !Numbers.isNumber(cell)) {
      return;
    }
    if (both) {
      groups = true;
      proven[last] = true;
    } else if (cell.indexOf(last == 0 ? '.' : ',') != Math.max(point, comma)) {
      groups = true;
      proven[1 - last] = true;
    } else if (!EITHER_WAY.matcher(cell).matches()) {
      proven[last] = true;
    } else if (doubtful[last] == null) {
      doubtful[last] = new Cell(line, cell);
    }
  }

  /**
   * A writer of decimals keeps zeros at the end or drops them. A column with both 1,230 and 87, and
   * no number that must have decimals, has groups of thousands.
   */
  private void weighThousands(List<Line> rows, int[] columns) {
    for (int mark = 0; mark < 2 && !proven[0] && !proven[1]; mark++) {
      Pattern padded = Pattern.compile("-?\\d+" + (mark == 0 ? "\\." : ",") + "\\d\\d0");
      if (doubtful[mark] != null
          && doubtful[1 - mark] == null
          && Arrays.stream(columns)
              .anyMatch(c -> isCommon(rows, c, padded) && isCommon(rows, c, BARE))) {
        groups = true;
        proven[1 - mark] = true;
      }
    }
  }

  private static boolean isCommon(List<Line> rows, int column, Pattern spelling) {
    return rows.stream()
            .map(row -> row.cell(column))
            .filter(spelling.asMatchPredicate())
            .distinct()
            .count()
        >= COMMON;
  }

  private Numbers decide(Input input, char separator) {
    Cell point = doubtful[0];
    Cell comma = doubtful[1];
    if (proven[0] && proven[1]) {
      return Numbers.EITHER;
    }
    if (proven[1]) {
      if (point != null && !groups) {
        throw ambiguous(input, point);
      }
      return Numbers.GROUPED_COMMA;
    }
    if (proven[0] && (groups || separator == ',')) {
      return Numbers.GROUPED_POINT;
    }
    if (comma != null) {
      throw ambiguous(input, comma);
    }
    if (point != null && !proven[0] && separator == ';') {
      throw ambiguous(input, point);
    }
    return Numbers.POINT;
  }

  private static InputException ambiguous(Input input, Cell cell) {
    return input.error(
        cell.line(),
        Input.quote(cell.text())
            + " could have decimals or thousands. Give --decimal point or --decimal comma.");
  }
}
