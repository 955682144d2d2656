package org.sensorsieve.recordings;

/** What is refused for its size. */
final class Limits {
  /** Bytes of a file, before and after gzip. */
  static final long BYTES = 16L << 30;

  /** Columns, tags or channels. */
  static final int WIDTH = 20_000;

  /** Characters of a line. */
  static final int LINE = 4 << 20;

  /** Missing values that gaps may add, besides {@link #GAP_FACTOR} for each value present. */
  static final long GAP_VALUES = 100_000_000;

  static final int GAP_FACTOR = 10;

  private Limits() {}

  static void checkWidth(Input input, long width, String things) {
    if (width > WIDTH) {
      throw input.error("It has more than 20,000 " + things + ", which is the limit. Split it.");
    }
  }

  /** Whether so many missing values may be made up around so many present ones. */
  static boolean gapFits(double missing, double present) {
    return missing <= GAP_VALUES + GAP_FACTOR * present;
  }
}
