package org.sensorsieve.recordings.time;

/** Counts on through midnight, in either direction, for a clock that shows no date. */
public final class Midnights {
  private final double cycle;
  private double offset;
  private double previous = Double.NaN;
  private boolean descends;

  /** For a clock that starts again after so many seconds; NaN if it never does. */
  public Midnights(double cycle) {
    this.cycle = cycle;
  }

  /** A long step on is a gap, unless the rows have been running backwards. */
  public double seconds(double shown) {
    double step = shown + offset - previous;
    if (descends ? step > cycle / 2 : step < -cycle / 2) {
      offset += descends ? -cycle : cycle;
    }
    double seconds = shown + offset;
    descends = seconds < previous || (descends && seconds == previous);
    previous = seconds;
    return seconds;
  }
}
