package org.sensorsieve.recordings.time;

import java.io.IOException;

/** Rows of one reading for each sensor, with their times, in the order of the file. */
@FunctionalInterface
public interface TimedRows {
  /** Hears a row. The array is reused. The time is NaN only where no row has one. */
  @FunctionalInterface
  interface Listener {
    void row(long line, double seconds, double[] values);
  }

  /** One pass over the rows. */
  void scan(Listener listener) throws IOException;
}
