package org.sensorsieve.recordings.input;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What loggers and spreadsheets write where they have no value. */
public final class Placeholders {
  private static final Set<String> WORDS =
      Set.of(
          "nan",
          "-nan",
          "+nan",
          "nan(ind)",
          "-nan(ind)",
          "na",
          "n/a",
          "n.a.",
          "nat",
          "<na>",
          "null",
          "none",
          "nil",
          "\\n",
          "-",
          "--",
          "---",
          "–",
          "—",
          "?",
          ".",
          "inf",
          "+inf",
          "-inf",
          "infinity",
          "+infinity",
          "-infinity",
          "∞",
          "-∞",
          "missing",
          "bad",
          "bad input",
          "no data",
          "nodata",
          "i/o timeout",
          "comm fail",
          "error",
          "err",
          "overflow",
          "overrange",
          "over",
          "+over",
          "-over",
          "undefined",
          "invalid",
          "failed",
          "offline",
          "timeout",
          "shutdown",
          "intf shut",
          "calc failed",
          "pt created",
          "scan off",
          "configure",
          "not connect",
          "out of serv",
          "no sample",
          "no result",
          "unit down",
          "over range",
          "under range",
          "underrange",
          "bad total",
          "bad output",
          "arc off-line");
  private static final Pattern ERROR_CELL =
      Pattern.compile("#(n/a|nv|[\\p{L}/0]+[!?])|-?1[.,]#(inf|ind|qnan|snan)0*");

  private static final double[] ALWAYS = {
    -9999, -9999.9, -9999.99, -99_999, -999_999, -1_000_000, -9_999_999
  };

  /** These can be readings too, so they count only where the sensor is far from them. */
  private static final double[] WHEN_FAR = {
    -999, -999.9, -999.99, -999.25, -6999, -7999, 6999, 7999, 9999, 9999.9, 99_999, 999_999
  };

  private static final double OVERLOAD = 1e30;

  private final Input input;
  private final Set<String> words = new HashSet<>();
  private final double[] numbers;
  private final boolean usual;
  private final double smallest;

  public Placeholders(Input input) {
    this.input = input;
    List<String> given = input.options().missing();
    given.forEach(word -> words.add(word.toLowerCase(Locale.ROOT)));
    usual = !words.contains("none");
    numbers = given.stream().mapToDouble(Numbers.EITHER::parse).filter(Double::isFinite).toArray();
    smallest = Arrays.stream(numbers).map(Math::abs).reduce(999, Math::min);
  }

  /** Whether a cell that is not a number stands for a missing value. */
  public boolean isWord(String cell) {
    if (cell.isEmpty()) {
      return true;
    }
    String word = cell.toLowerCase(Locale.ROOT);
    return WORDS.contains(word)
        || words.contains(word)
        || (word.indexOf('#') >= 0 && ERROR_CELL.matcher(word).matches());
  }

  /** The stretch of values that a sensor could well read, judged from some of its readings. */
  public record Range(double low, double high) {
    public static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public static Range around(double[] readings) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (double value : readings) {
        if (Math.abs(value) < OVERLOAD && !among(ALWAYS, value) && !among(WHEN_FAR, value)) {
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
      double margin = Math.max(3 * (high - low), Math.max(-low, high));
      return low > high ? new Range(0, 0) : new Range(low - margin, high + margin);
    }
  }

  /** A quick test that most readings fail. */
  public boolean mayBe(double value) {
    return Math.abs(value) >= smallest;
  }

  /** The value, or NaN if it is a placeholder. */
  public double screen(double value, Range range, long line) {
    if (!mayBe(value)) {
      return value;
    }
    if (!Double.isFinite(value) || among(numbers, value)) {
      return Double.NaN;
    }
    boolean far = value < range.low() || value > range.high();
    if (usual
        && (Math.abs(value) >= OVERLOAD
            || among(ALWAYS, value)
            || (far && among(WHEN_FAR, value)))) {
      input.warn(
          "placeholder",
          line,
          () -> value + " is taken to mean \"no value\". If it is a reading, give --missing none.");
      return Double.NaN;
    }
    return value;
  }

  /**
   * The same for a number that was stored as one, which the usual ones are only if it is far off.
   */
  public double screenStored(double value, Range range, long sample) {
    return value < range.low() || value > range.high() || among(numbers, value)
        ? screen(value, range, sample)
        : value;
  }

  private static boolean among(double[] candidates, double value) {
    for (double candidate : candidates) {
      if (candidate == value) {
        return true;
      }
    }
    return false;
  }
}
