package org.sensorsieve.recordings.time;

import org.sensorsieve.core.align.SlotClock;

/** A {@link SlotClock} for times in seconds, which a file may have rounded to few digits. */
final class TimeGrid {

  private static final double LONGEST_COUNT = 1e7;

  private final Cadence cadence;
  private double origin = Double.NaN;
  private final SlotClock clock = new SlotClock(Double.NaN);

  /** Ten to the power of the most significant digits seen: at least the six that printf writes. */
  private double precision = 1e6;

  TimeGrid(Cadence cadence) {
    this.cadence = cadence;
  }

  /** The samples that are missing before the one at this time; negative if it comes too early. */
  long skipped(double seconds) {
    if (Double.isNaN(origin)) {
      origin = seconds;
    }
    long skipped = offBy(seconds);
    clock.take(position(seconds), 1, slack(seconds), clock.next() + skipped);
    return skipped;
  }

  /** What {@link #skipped} would return, without taking the sample in. */
  long offBy(double seconds) {
    double position = position(seconds);
    // Counting the digits takes time, and few stamps need it.
    boolean inTurn = clock.slot(position, 1, cadence.slack()) == clock.next();
    return inTurn
        ? 0
        : Math.max(-Long.MAX_VALUE / 2, clock.slot(position, 1, slack(seconds))) - clock.next();
  }

  /** The time of the next sample. */
  double due() {
    return origin + (clock.next() + clock.phase()) / cadence.rate();
  }

  private double position(double seconds) {
    return (seconds - origin) * cadence.rate();
  }

  /** The steps by which a time may be off. Times of few digits get coarser as they grow. */
  double slack(double seconds) {
    if (seconds >= LONGEST_COUNT) {
      return cadence.slack();
    }
    double decade = 1;
    while (seconds >= decade) {
      decade *= 10;
    }
    while (precision < 1e12 && !isWhole(seconds / decade * precision)) {
      precision *= 10;
    }
    double lastDigit = decade / precision * cadence.rate();
    return lastDigit > 1.01
        ? Math.max(cadence.slack(), lastDigit / 2 + Cadence.JITTER)
        : cadence.slack();
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) < 1e-3;
  }
}
