package org.sensorsieve.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.sensorsieve.core.data.Cells;

/** Spells values for a terminal. */
final class Text {
  private Text() {}

  /** Text from a file, without the characters that would steer a terminal or forge a line. */
  static String printable(String text) {
    return Cells.printable(text);
  }

  /** A number with at most so many significant digits, and no exponent. */
  static String number(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros().toPlainString()
        : "-";
  }

  static String seconds(double seconds) {
    return number(seconds, Math.max(3, 2 + (int) Math.log10(Math.abs(seconds) + 1))) + " s";
  }

  static String hertz(double rate) {
    return number(rate, 6) + " Hz";
  }

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  static void warn(PrintWriter err, String warning) {
    err.println("Warning: " + printable(warning));
  }
}
