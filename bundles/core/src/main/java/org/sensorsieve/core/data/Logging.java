package org.sensorsieve.core.data;

/**
 * What one recording shows of how a level is logged, so that a value can outlast its file.
 *
 * @param silent the rows before its first reading, good or bad
 */
public record Logging(Style style, long silent) {
  /** What the times of its readings suggest. */
  public enum Style {
    POLLED,
    ON_CHANGE,
    /** A few readings in many rows: it seldom changes, or it has died. */
    SELDOM,
    UNTOLD;

    /** Whether the last value stands, for all that this recording tells. */
    public boolean stands() {
      return this == ON_CHANGE || this == SELDOM;
    }
  }
}
