package org.sensorsieve.recordings.input;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.align.Rates;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;

/**
 * What the user said about a file. Text and lists are empty where nothing was said.
 *
 * @param expected the sensors that the caller is after; the others need not be readable
 * @param timeUnit in seconds
 * @param expectedRate the rate that the caller is after, which may tell the unit of bare times
 */
public record ReadOptions(
    List<String> sensors,
    List<String> expected,
    OptionalDouble rate,
    List<String> names,
    OptionalInt headerLine,
    String timeColumn,
    OptionalDouble timeUnit,
    String dateOrder,
    boolean sort,
    Optional<Character> separator,
    String decimal,
    Optional<Charset> encoding,
    List<String> missing,
    List<String> goodQuality,
    Optional<ZoneId> zone,
    boolean align,
    List<String> tagColumns,
    List<String> arrays,
    String sensorsIn,
    String channelFiles,
    OptionalDouble expectedRate,
    GroupChoice group) {
  /** Stands for the sensor's name in {@link #channelFiles}. */
  public static final String SENSOR = "{sensor}";

  private static final Pattern ITEM = Pattern.compile("\\s*\"([^\"]*)\"|([^,]+)");

  public static ReadOptions of(Map<String, String> options) {
    UnaryOperator<String> text = key -> options.getOrDefault(key, "");
    return new ReadOptions(
        list(text.apply("sensors")),
        text.apply("expected").lines().toList(),
        rate(text.apply("rate")),
        list(text.apply("names")),
        headerLine(text.apply("header-line")),
        text.apply("time-column"),
        TimeUnits.seconds(choice(options, "time-unit", "ns", "us", "ms", "s", "min", "h", "d")),
        choice(options, "date-order", "dmy", "mdy", "ymd"),
        Boolean.parseBoolean(text.apply("sort")),
        separator(text.apply("separator")),
        choice(options, "decimal", "point", "comma"),
        encoding(text.apply("encoding")),
        list(text.apply("missing")),
        list(text.apply("good-quality")),
        zone(text.apply("zone")),
        Boolean.parseBoolean(text.apply("align")),
        list(text.apply("tag-column")),
        list(text.apply("array")),
        choice(options, "sensors-in", "columns", "rows"),
        channelFiles(text.apply("channel-files")),
        rate(text.apply("expected-rate")),
        GroupChoice.of(options));
  }

  public boolean ignoresTimes() {
    return timeColumn.equalsIgnoreCase("none");
  }

  /**
   * Whether the user or the caller named this sensor, which makes it one whatever it looks like.
   */
  public Predicate<String> askedFor() {
    Set<String> asked =
        Stream.concat(sensors.stream(), expected.stream())
            .map(SensorNames::key)
            .collect(Collectors.toSet());
    return name -> !asked.isEmpty() && asked.contains(SensorNames.key(name));
  }

  private static List<String> list(String text) {
    List<String> items = new ArrayList<>();
    for (Matcher item = ITEM.matcher(text); item.find(); ) {
      items.add(Objects.requireNonNullElse(item.group(1), item.group()).strip());
    }
    items.removeIf(String::isEmpty);
    return List.copyOf(items);
  }

  private static String choice(Map<String, String> options, String key, String... allowed) {
    String value = options.getOrDefault(key, "").toLowerCase(Locale.ROOT);
    if (!value.isEmpty() && !List.of(allowed).contains(value)) {
      throw wrong(key, value, "one of " + String.join(", ", allowed));
    }
    return value;
  }

  private static OptionalDouble rate(String text) {
    if (text.isEmpty()) {
      return OptionalDouble.empty();
    }
    double rate = Numbers.POINT.parse(text);
    if (!Rates.isPlausible(rate)) {
      throw wrong("rate", text, "a positive number of samples a second, such as 200");
    }
    return OptionalDouble.of(rate);
  }

  private static OptionalInt headerLine(String text) {
    if (!text.matches("\\d{0,6}")) {
      throw wrong("header-line", text, "a line number, or 0 for no header");
    }
    return text.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(text));
  }

  private static Optional<Character> separator(String text) {
    return switch (text) {
      case "" -> Optional.empty();
      case "tab", "\\t" -> Optional.of('\t');
      case "space" -> Optional.of(' ');
      default -> {
        if (!text.matches("[^\"\\r\\n\\d]") || text.length() != 1) {
          throw wrong("separator", text, "one character, tab or space");
        }
        yield Optional.of(text.charAt(0));
      }
    };
  }

  private static Optional<Charset> encoding(String name) {
    try {
      return name.isEmpty() ? Optional.empty() : Optional.of(Charset.forName(name));
    } catch (IllegalArgumentException unknown) {
      throw wrong("encoding", name, "an encoding such as UTF-8, windows-1251 or GBK");
    }
  }

  private static Optional<ZoneId> zone(String name) {
    try {
      return name.isEmpty() ? Optional.empty() : Optional.of(ZoneId.of(name.strip()));
    } catch (DateTimeException unknown) {
      throw wrong("zone", name, "a time zone such as Europe/Berlin, America/Denver, UTC or +01:00");
    }
  }

  private static String channelFiles(String pattern) {
    if (!pattern.isEmpty()
        && (!pattern.contains(SENSOR) || pattern.indexOf(SENSOR) != pattern.lastIndexOf(SENSOR))) {
      throw wrong(
          "channel-files",
          pattern,
          "a file name with " + SENSOR + " in it once, such as run*_" + SENSOR + ".csv");
    }
    return pattern;
  }

  private static InputException wrong(String key, String value, String right) {
    return new InputException("--" + key + " must be " + right + ", not \"" + value + "\".");
  }
}
