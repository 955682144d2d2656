package org.sensorsieve.recordings.time;

/** Puts rows that come in order of time at their places on the grid. */
interface Placer extends TimedRows.Listener {
  /** Whether the clock is too coarse to tell a row at this time from the one above. */
  boolean mayShare(double seconds);

  /** Places the rows that were held back. */
  void finish();
}
