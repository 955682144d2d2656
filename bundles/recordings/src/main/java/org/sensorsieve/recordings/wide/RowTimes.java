package org.sensorsieve.recordings.wide;

import org.sensorsieve.recordings.table.DataRows;

/** The times of a wide table's rows, in one pass over it. */
interface RowTimes {
  /** Takes in the row if it is of a header that bears on the times. */
  default boolean isHeader(DataRows data) {
    return false;
  }

  /** The row's time, or NaN if it has none. */
  double seconds(DataRows data);
}
