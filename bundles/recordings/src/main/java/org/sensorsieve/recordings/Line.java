package org.sensorsieve.recordings;

import java.util.List;

/** A row of a table that is kept, with its line number. */
record Line(long number, List<String> cells) {
  /** A cell, which is empty past the row's end. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }
}
