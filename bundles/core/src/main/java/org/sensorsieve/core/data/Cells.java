package org.sensorsieve.core.data;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;

/** Spells the cells of a table that is printed, or may be opened in a spreadsheet. */
public final class Cells {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*[-=+@＝＋－＠]");

  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\u2028\\u2029\\u202a-\\u202e\\u2066-\\u2069]");

  private Cells() {}

  /** A user's text, without the characters that would steer a terminal or forge a line. */
  public static String printable(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  /** A user's text, with an apostrophe in front if a spreadsheet would run it as a formula. */
  public static String inert(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** A number with at most so many significant digits and no exponent; empty unless finite. */
  public static String number(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros().toPlainString()
        : "";
  }
}
