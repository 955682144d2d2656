package org.sensorsieve.monitor.config;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;

/** Reads a configuration's values. Each refusal is an {@link InputException} that names the key. */
public final class MonitorKeys {
  /** What Config Admin, Declarative Services, File Install and Karaf add to a configuration. */
  private static final List<String> FRAMEWORK =
      List.of("service.", "component.", "felix.", "osgi.", "org.apache.", ":", ".");

  private final Map<String, String> given;
  private final Map<String, String> defaults = new TreeMap<>();

  MonitorKeys(Class<?> definition, Map<String, String> given) {
    this.given = given;
    for (Method method : definition.getDeclaredMethods()) {
      defaults.put(method.getName().replace('_', '.'), String.valueOf(method.getDefaultValue()));
    }
  }

  /** The user's keys among a configuration's properties, with their values as text. */
  public static Map<String, String> of(Map<String, ?> properties) {
    Map<String, String> keys = new TreeMap<>();
    properties.forEach(
        (given, value) -> {
          // File Install leaves a byte order mark on the first key, or makes a key of a first
          // comment.
          String key = given.replaceFirst("^(\\x{FEFF}|\\xEF\\xBB\\xBF)", "");
          if (!key.isEmpty()
              && !key.startsWith("#")
              && FRAMEWORK.stream().noneMatch(key::startsWith)) {
            keys.put(key, spell(value));
          }
        });
    return Collections.unmodifiableMap(keys);
  }

  /** The keys that start with a prefix, without it and without the dot that follows it. */
  public static Map<String, String> under(String prefix, Map<String, String> keys) {
    String start = prefix.isEmpty() || prefix.endsWith(".") ? prefix : prefix + ".";
    Map<String, String> found = new TreeMap<>();
    keys.forEach(
        (key, value) -> {
          if (key.startsWith(start)) {
            found.put(key.substring(start.length()), value);
          }
        });
    return Collections.unmodifiableMap(found);
  }

  private static String spell(Object value) {
    if (value instanceof Collection<?> many) {
      return many.stream().map(MonitorKeys::spell).collect(Collectors.joining(","));
    }
    if (value.getClass().isArray()) {
      return spell(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    }
    return value.toString().strip();
  }

  void refuseUnknown(List<String> prefixes) {
    Predicate<String> covered = key -> prefixes.stream().anyMatch(p -> key.startsWith(p + "."));
    for (String key : given.keySet()) {
      if (!defaults.containsKey(key) && !covered.test(key)) {
        throw new InputException(
            "The key \"%s\" is unknown. Use %s%s."
                .formatted(
                    key,
                    defaults.keySet().stream()
                        .filter(known -> !covered.test(known))
                        .collect(Collectors.joining(", ")),
                    prefixes.stream()
                        .distinct()
                        .map(p -> ", " + p + ".*")
                        .collect(Collectors.joining())));
      }
    }
  }

  String text(String key) {
    String value = given.getOrDefault(key, "");
    return value.isEmpty() ? Objects.requireNonNull(defaults.get(key)) : value;
  }

  String choice(String key, String... choices) {
    String value = text(key).toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(value)) {
      throw wrong(key, String.join(" or ", choices));
    }
    return value;
  }

  double number(String key, double least, double most) {
    return inRange(key, "a number", least, most);
  }

  int whole(String key, int least, int most) {
    double value = inRange(key, "a whole number", least, most);
    if (value != Math.rint(value)) {
      throw wrong(key, "a whole number");
    }
    return (int) value;
  }

  Path path(String key) {
    try {
      return Path.of(text(key)).toAbsolutePath().normalize();
    } catch (InvalidPathException e) {
      throw wrong(key, "a path");
    }
  }

  InputException wrong(String key, String expected) {
    return new InputException(
        "The key \"%s\" is \"%s\", but must be %s.".formatted(key, text(key), expected));
  }

  private double inRange(String key, String what, double least, double most) {
    String expected = what + " from " + plain(least) + " to " + plain(most);
    double value;
    try {
      value = new BigDecimal(text(key)).doubleValue();
    } catch (NumberFormatException e) {
      throw wrong(key, expected);
    }
    if (value < least || value > most) {
      throw wrong(key, expected);
    }
    return value;
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
