package org.sensorsieve.core.data;

/** Spells lengths of time and rates in the unit that suits them. */
public final class Durations {
  private static final double MINUTE = 60;
  private static final double HOUR = 3600;
  private static final double DAY = 86_400;
  private static final int DIGITS = 3;

  private Durations() {}

  /** Such as "20.5 s", "15 min", "12 h" or "85 days". */
  public static String inWords(double seconds) {
    double length = Math.abs(seconds);
    if (length < 2 * MINUTE) {
      return Cells.number(seconds, DIGITS) + " s";
    } else if (length < HOUR) {
      return Cells.number(seconds / MINUTE, DIGITS) + " min";
    } else if (length < 2 * DAY) {
      return Cells.number(seconds / HOUR, DIGITS) + " h";
    }
    return Cells.number(seconds / DAY, length < 1000 * DAY ? DIGITS : 2 * DIGITS) + " days";
  }

  /** Such as "100 Hz", or below one sample a second "one row every 15 min". */
  public static String rate(double rate) {
    return rate >= 1
        ? Cells.number(rate, 2 * DIGITS) + " Hz"
        : "one row every " + inWords(1 / rate);
  }
}
