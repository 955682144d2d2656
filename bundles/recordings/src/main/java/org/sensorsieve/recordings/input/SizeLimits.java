package org.sensorsieve.recordings.input;

/** What is refused for its size. */
public final class SizeLimits {
  /** Bytes of a file, before and after gzip. */
  public static final long BYTES = 16L << 30;

  static final String TOO_LARGE = "it holds more than 16 GiB, which is the limit. Split it.";

  /** Bytes of a packed file that must be copied to the temporary folder to be read. */
  static final long UNPACKED_COPY = 1L << 30;

  /** Deflate cannot pack more bytes than this into one. */
  public static final int DEFLATE_RATIO = 1032;

  /** Blank characters in a row. With the next, it ends a file that unpacks to nothing useful. */
  static final int BLANKS = 16 << 20;

  /** Rows that hold no new data, besides {@link #IDLE_FACTOR} for each that does. */
  public static final int IDLE_ROWS = 1_000_000;

  static final int IDLE_FACTOR = 20;

  /** Columns, tags or channels. */
  public static final int WIDTH = 20_000;

  /** Characters of a sensor's name. */
  public static final int NAME = 1000;

  /** Characters of a line. */
  public static final int LINE = 4 << 20;

  /** Missing values that gaps may add, besides {@link #GAP_FACTOR} for each value present. */
  public static final long GAP_VALUES = 100_000_000;

  static final int GAP_FACTOR = 10;

  private SizeLimits() {}

  public static void checkWidth(Input input, long width, String things) {
    if (width > WIDTH) {
      throw input.error("It has more than 20,000 " + things + ", which is the limit. Split it.");
    }
  }

  /** Whether so many missing values may be made up around so many present ones. */
  public static boolean gapFits(double missing, double present) {
    return missing <= GAP_VALUES + GAP_FACTOR * present;
  }

  public static void checkIdle(Input input, long line, long idle, long useful) {
    if (idle > IDLE_ROWS + IDLE_FACTOR * useful) {
      throw input.error(
          line,
          "Over a million rows up to here are empty, repeated or not data, which is the limit. Remove them.");
    }
  }

  /**
   * Whether so many flawed rows are rare enough to count as missing, and not to doubt the reading
   * of all.
   */
  public static boolean isRare(long flawed, long rows) {
    return flawed <= 2 + rows / 100;
  }
}
