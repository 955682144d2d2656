package org.sensorsieve.recordings;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;

/** Finds how a table spells its numbers, or refuses to guess. */
final class DecimalMark {
  private static final Pattern EITHER_WAY = Pattern.compile("\\D?[1-9]\\d{0,2}[.,]\\d{3}\\D?");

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
