package org.sensorsieve.recordings.time;

/** Learns how many digits a file gives its times. */
final class Digits {
  private static final double LONGEST_COUNT = 1e7;

  private final double least;

  /** Ten to the power of the most significant digits seen: at least the six that printf writes. */
  private double precision = 1e6;

  /** For times that may be off by so many steps however many digits they have. */
  Digits(double least) {
    this.least = least;
  }

  /** The steps by which a time may be off. Times of few digits get coarser as they grow. */
  double slack(double seconds, double rate) {
    if (seconds >= LONGEST_COUNT) {
      return least;
    }
    double decade = 1;
    while (seconds >= decade) {
      decade *= 10;
    }
    while (precision < 1e12 && !isWhole(seconds / decade * precision)) {
      precision *= 10;
    }
    double lastDigit = decade / precision * rate;
    return lastDigit > 1.01 ? Math.max(least, lastDigit / 2 + SampleBeat.JITTER) : least;
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) < 1e-3;
  }
}
