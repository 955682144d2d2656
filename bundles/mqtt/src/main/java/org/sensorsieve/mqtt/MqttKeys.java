package org.sensorsieve.mqtt;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** A monitor's {@code mqtt.*} keys. Each refusal names the key. */
final class MqttKeys {
  private static final List<String> KNOWN =
      List.of(
          "broker",
          "topic",
          "sensors",
          "max.bytes",
          "name",
          "rebirth",
          "flags",
          "state",
          "user",
          "password",
          "ca",
          "certificate",
          "key",
          "client.id");

  private final Map<String, String> given;

  MqttKeys(Map<String, String> given) {
    this.given = Map.copyOf(given);
    for (String key : new TreeSet<>(given.keySet())) {
      if (!KNOWN.contains(key)) {
        throw new IllegalArgumentException(
            "The key \"mqtt.%s\" is unknown. Use mqtt.%s."
                .formatted(key, String.join(", mqtt.", KNOWN)));
      }
    }
  }

  boolean has(String key) {
    return !text(key, "").isEmpty();
  }

  String text(String key, String usual) {
    String value = given.getOrDefault(key, "").strip();
    return value.isEmpty() ? usual : value;
  }

  String required(String key, String example) {
    if (!has(key)) {
      throw new IllegalArgumentException(
          "The key \"mqtt.%s\" is missing. Give one such as %s.".formatted(key, example));
    }
    return text(key, "");
  }

  boolean flag(String key) {
    String value = text(key, "false");
    if (!value.matches("(?i)true|false")) {
      throw wrong(key, "true or false");
    }
    return Boolean.parseBoolean(value);
  }

  int whole(String key, int usual, int least, int most) {
    String value = text(key, String.valueOf(usual));
    long number = value.matches("\\d{1,10}") ? Long.parseLong(value) : -1;
    if (number < least || number > most) {
      throw wrong(key, "a whole number from " + least + " to " + most);
    }
    return (int) number;
  }

  Optional<Path> path(String key) {
    try {
      return has(key) ? Optional.of(Path.of(text(key, ""))) : Optional.empty();
    } catch (InvalidPathException e) {
      throw wrong(key, "a path");
    }
  }

  IllegalArgumentException wrong(String key, String expected) {
    return new IllegalArgumentException(
        "The key \"mqtt.%s\" is \"%s\", but must be %s.".formatted(key, text(key, ""), expected));
  }
}
