package org.sensorsieve.cli.text;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.Model;

/** Spells values for a terminal. */
public final class Text {
  private Text() {}

  /** Text from a file, without the characters that would steer a terminal or forge a line. */
  public static String printable(String text) {
    return Cells.printable(text);
  }

  /** A number with at most so many significant digits, and no exponent. */
  public static String number(double value, int digits) {
    return Double.isFinite(value) ? Cells.number(value, digits) : "-";
  }

  public static String seconds(double seconds) {
    return number(seconds, Math.max(3, 2 + (int) Math.log10(Math.abs(seconds) + 1))) + " s";
  }

  /** A length of time in the unit that suits it, such as "3 min". */
  public static String roughly(double seconds) {
    if (seconds < 100) {
      return Math.round(seconds) + " s";
    }
    return seconds < 6000 ? Math.round(seconds / 60) + " min" : Durations.inWords(seconds);
  }

  public static String hertz(double rate) {
    return Durations.rate(rate);
  }

  /** A time in a model's terms: seconds for vibration, and up to days and hours for slow tags. */
  public static String length(double seconds, Model model) {
    if (model.kind() == ModelKind.VIBRATION) {
      return seconds(seconds);
    }
    Duration length = Duration.ofSeconds(Math.round(seconds));
    return length.toDays() < 2
        ? Durations.inWords(seconds)
        : count(length.toDays(), "day")
            + (length.toHoursPart() == 0 ? "" : " " + length.toHoursPart() + " h");
  }

  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  public static void warn(PrintWriter err, String warning) {
    err.println("Warning: " + printable(warning));
  }
}
