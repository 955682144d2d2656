package org.sensorsieve.recordings.input;

import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sensorsieve.core.data.SensorNames;

/** The units in which times are counted. */
public final class TimeUnits {
  private static final Pattern LAST_WORD = Pattern.compile("(\\p{L}+)\\P{L}*$");

  private TimeUnits() {}

  /** The seconds in the unit that a text ends with, as in "ms", "Time [ms]" or "time_ms". */
  public static OptionalDouble seconds(String text) {
    Matcher word =
        LAST_WORD.matcher(SensorNames.key(Input.shorten(text)).replaceFirst("^time(stamp)?", ""));
    return switch (word.find() ? word.group(1) : "") {
      case "ns", "nsec", "nanoseconds" -> OptionalDouble.of(1e-9);
      case "us", "μs", "usec", "micros", "microseconds" -> OptionalDouble.of(1e-6);
      case "ms", "msec", "millis", "milliseconds" -> OptionalDouble.of(1e-3);
      case "s", "sec", "secs", "second", "seconds", "sekunden" -> OptionalDouble.of(1);
      case "min", "mins", "minute", "minutes" -> OptionalDouble.of(60);
      case "h", "hr", "hours" -> OptionalDouble.of(3600);
      case "d", "days", "datenum", "jd", "mjd" -> OptionalDouble.of(86_400);
      default -> OptionalDouble.empty();
    };
  }
}
