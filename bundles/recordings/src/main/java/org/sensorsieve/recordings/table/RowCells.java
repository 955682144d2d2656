package org.sensorsieve.recordings.table;

import org.sensorsieve.recordings.input.Numbers;

/** The cells of one row, by the columns of the table's first header. */
public interface RowCells {
  /** A cell, which is empty past the row's end. */
  String cell(int column);

  /** A cell's number, or NaN. */
  default double number(int column, Numbers numbers) {
    return numbers.parse(cell(column));
  }
}
