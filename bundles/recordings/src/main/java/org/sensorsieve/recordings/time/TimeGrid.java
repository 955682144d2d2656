package org.sensorsieve.recordings.time;

/** Follows the times of a stream of samples through jitter and clock drift, and finds its gaps. */
final class TimeGrid {
  private static final double GAIN = 0.05;
  private static final double LONGEST_COUNT = 1e7;

  private final Cadence cadence;
  private double origin = Double.NaN;
  private double expected;
  private long settled;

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
    double slack = slack(seconds);
    double late = late(seconds);
    long skipped = offBy(seconds);
    if (skipped != 0 && slack > 1) {
      settled = 0;
    }
    // Average at first, then follow slowly: one stray time must not move the grid.
    double gain = Math.max(GAIN / Math.max(1, slack * slack), 1.0 / ++settled);
    expected += 1.0 + skipped + (late - skipped) * gain;
    return skipped;
  }

  /** What {@link #skipped} would return, without taking the sample in. */
  long offBy(double seconds) {
    double late = late(seconds);
    return Math.abs(late) <= cadence.slack() || Math.abs(late) <= slack(seconds)
        ? 0
        : Math.round(late);
  }

  /** The time of the next sample. */
  double due() {
    return origin + expected / cadence.rate();
  }

  private double late(double seconds) {
    return (seconds - origin) * cadence.rate() - expected;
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
