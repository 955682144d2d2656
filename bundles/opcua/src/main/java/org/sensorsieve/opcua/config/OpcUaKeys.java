package org.sensorsieve.opcua.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Reads configuration keys. An empty value counts as absent, letter case in a key does not matter,
 * and every error is an {@link IllegalArgumentException} that names the key in full.
 */
public final class OpcUaKeys {
  private final String prefix;
  private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> asked = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /** Takes keys from which the given prefix has been removed. */
  public OpcUaKeys(String prefix, Map<String, String> settings) {
    this.prefix = prefix;
    settings.forEach(
        (key, value) -> {
          if (!value.isBlank()) {
            values.put(key, value.strip());
          }
        });
  }

  /** The key as the user writes it. */
  public String name(String key) {
    return prefix + key;
  }

  public IllegalArgumentException wrong(String key, String problem) {
    return new IllegalArgumentException(name(key) + " " + problem);
  }

  public Optional<String> text(String key) {
    asked.add(key);
    return Optional.ofNullable(values.get(key));
  }

  public int number(String key, int fallback, int least, int most) {
    String text = text(key).orElse(Integer.toString(fallback));
    long number = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
    if (number < least || number > most) {
      throw wrong(
          key, "must be a whole number from " + least + " to " + most + ", not '" + text + "'");
    }
    return (int) number;
  }

  /** A key that is false unless it is set. */
  public boolean flag(String key) {
    String text = text(key).orElse("false");
    if (!text.matches("(?i)true|false")) {
      throw wrong(key, "must be true or false, not '" + text + "'");
    }
    return Boolean.parseBoolean(text);
  }

  public <E extends Enum<E>> E choice(String key, E fallback) {
    String text = text(key).orElse(fallback.name());
    Set<E> choices = EnumSet.allOf(fallback.getDeclaringClass());
    return choices.stream()
        .filter(choice -> choice.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                wrong(
                    key,
                    "must be one of %s, not '%s'"
                        .formatted(choices.toString().toLowerCase(Locale.ROOT), text)));
  }

  public Optional<Path> path(String key) {
    try {
      return text(key).map(text -> Path.of(text).toAbsolutePath());
    } catch (InvalidPathException e) {
      throw wrong(key, "is not a path: " + e.getReason());
    }
  }

  /** The keys that start with the given text, without it, in alphabetical order. */
  public Map<String, String> family(String start) {
    Map<String, String> members = new LinkedHashMap<>();
    values.forEach(
        (key, value) -> {
          if (key.length() > start.length()
              && key.regionMatches(true, 0, start, 0, start.length())) {
            asked.add(key);
            members.put(key.substring(start.length()), value);
          }
        });
    return members;
  }

  /** Refuses any key that nobody has asked for, which is most likely misspelt. */
  public void refuseOthers() {
    for (String key : values.keySet()) {
      if (!asked.contains(key)) {
        throw wrong(key, "is not a known key; check its spelling");
      }
    }
  }
}
