package org.sensorsieve.recordings.input;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The ways to spell a number. Whatever is not a number parses as NaN. */
public enum Numbers {
  /** A decimal point, and no commas. */
  POINT('.', '.', ""),
  /** A decimal point; commas may group thousands. */
  GROUPED_POINT('.', '.', ","),
  /** A decimal comma; points may group thousands. */
  GROUPED_COMMA(',', ',', "."),
  /** Either mark, so neither groups. */
  EITHER('.', ',', "");

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final int LONGEST = 400;
  private static final int LONG_DIGITS = 18;
  private static final int EXACT_POWERS = 22;
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> power * 10).limit(EXACT_POWERS + 1).toArray();

  private final char mark;
  private final char otherMark;

  @SuppressWarnings("ImmutableEnumChecker") // A Pattern is immutable.
  private final Pattern grouped;

  Numbers(char mark, char otherMark, String group) {
    this.mark = mark;
    this.otherMark = otherMark;
    grouped = Pattern.compile("([-+]?[1-9]\\d{0,2}(?:[ '’" + group + "]\\d{3})+)(?!\\d)(.*)");
  }

  public double parse(String text) {
    return parse(text.toCharArray(), 0, text.length());
  }

  /**
   * Parses without allocating in the usual case. An integer below 2^53 and a power of ten up to 22
   * are both exact, so one division or product rounds correctly (Clinger's fast path).
   */
  public double parse(char[] text, int from, int to) {
    int i = from;
    char sign = i < to ? text[i] : ' ';
    // Without a branch, since the signs of a vibration cannot be predicted.
    int negative = ((sign ^ '-') - 1) >>> 31;
    i += negative | (((sign ^ '+') - 1) >>> 31);
    long mantissa = 0;
    int first = i;
    int markAt = -1;
    for (; i < to; i++) {
      char c = text[i];
      if (c >= '0' && c <= '9') {
        mantissa = mantissa * 10 + (c - '0');
      } else if (markAt < 0 && (c == mark || c == otherMark)) {
        markAt = i;
      } else {
        break;
      }
    }
    int digits = i - first - (markAt < 0 ? 0 : 1);
    if (digits == 0) {
      return unusual(text, from, to);
    }
    int exponent = markAt < 0 ? 0 : markAt + 1 - i;
    if (i < to) {
      int written = exponent(text, i, to);
      if (written == Integer.MIN_VALUE) {
        return unusual(text, from, to);
      }
      exponent += written;
    }
    if (digits > LONG_DIGITS || mantissa >= 1L << 53 || Math.abs(exponent) > EXACT_POWERS) {
      return Double.parseDouble(new String(text, from, to - from).replace(',', '.'));
    }
    double size = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
    return size * (1 - 2 * negative);
  }

  private static int exponent(char[] text, int from, int to) {
    int i = from + 1;
    boolean negative = i < to && text[i] == '-';
    if (negative || (i < to && text[i] == '+')) {
      i++;
    }
    if ((text[from] | 0x20) != 'e' || i == to || to - i > 4) {
      return Integer.MIN_VALUE;
    }
    int value = 0;
    for (; i < to; i++) {
      if (text[i] < '0' || text[i] > '9') {
        return Integer.MIN_VALUE;
      }
      value = value * 10 + (text[i] - '0');
    }
    return negative ? -value : value;
  }

  /** Full-width digits, a typographic, trailing or bracket minus, groups, a Fortran exponent. */
  private double unusual(char[] text, int from, int to) {
    if (from == to || to - from > LONGEST || Character.isLetter(text[from])) {
      return Double.NaN;
    }
    for (int i = from; i < to; i++) {
      if (text[i] == ':') {
        return Double.NaN;
      }
    }
    String cell =
        Normalizer.normalize(new String(text, from, to - from), Normalizer.Form.NFKC)
            .replace('−', '-')
            .replace('–', '-')
            .replace('D', 'E')
            .strip();
    if (cell.startsWith("(") && cell.endsWith(")")) {
      cell = "-" + cell.substring(1, cell.length() - 1);
    } else if (cell.endsWith("-")) {
      cell = "-" + cell.substring(0, cell.length() - 1);
    }
    Matcher groups = grouped.matcher(cell);
    if (groups.matches()) {
      cell = groups.group(1).replaceAll("[^-\\d]", "") + groups.group(2);
    }
    if (mark != '.' && cell.contains(".")) {
      return Double.NaN;
    }
    cell = cell.replace(otherMark, '.');
    return PLAIN.matcher(cell).matches() ? Double.parseDouble(cell) : Double.NaN;
  }

  /** Whether a cell is a number in any of the spellings. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(EITHER.parse(cell))
        || !Double.isNaN(GROUPED_POINT.parse(cell))
        || !Double.isNaN(GROUPED_COMMA.parse(cell));
  }
}
