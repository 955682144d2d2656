package org.sensorsieve.recordings.table;

import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.time.Stamp;

/** What a cell holds. */
public enum CellKind {
  /** Nothing, or a word for "no value". */
  EMPTY,
  NUMBER,
  STAMP,
  TEXT;

  private static final int COMPACT_STAMP = 14;

  static CellKind of(String cell, Placeholders placeholders) {
    if (cell.isEmpty()) {
      return EMPTY;
    }
    if (Numbers.isNumber(cell)) {
      boolean compact =
          cell.length() >= COMPACT_STAMP
              && cell.startsWith("20")
              && cell.chars().limit(COMPACT_STAMP).allMatch(Character::isDigit)
              && Stamp.parse(cell).isPresent();
      return compact ? STAMP : NUMBER;
    }
    if (placeholders.isWord(cell)) {
      return EMPTY;
    }
    return Stamp.parse(cell).isPresent() ? STAMP : TEXT;
  }

  public boolean isValue() {
    return this == NUMBER || this == STAMP;
  }
}
