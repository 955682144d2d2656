package org.sensorsieve.hmi.view;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The {@code hmi.*} keys of a monitor. A wrong one is left out and reported, never fatal. */
final class Appearance {
  static final String PREFIX = "hmi.";
  private static final String POSITION = "position.";
  private static final int MOST_PROBLEMS = 10;

  private final Map<String, String> settings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<String> problems = new ArrayList<>();
  private final JsonArray positions = new JsonArray();
  private final JsonArray outline = new JsonArray();

  /** Reads the keys, given without their prefix, for the sensors that the monitor now has. */
  Appearance(Map<String, String> keys, List<String> sensors) {
    settings.putAll(keys);
    Map<String, String> known = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    sensors.forEach(sensor -> known.put(sensor, sensor));
    settings.forEach(
        (key, value) -> {
          String lower = key.toLowerCase(Locale.ROOT);
          if (lower.startsWith(POSITION)) {
            place(key, value, known);
          } else if (lower.equals("outline")) {
            draw(value);
          } else if (!lower.equals("title") && !lower.equals("unit")) {
            problem(key, "is not a key. Use title, unit, outline or position.<sensor>.");
          }
        });
  }

  static String title(Map<String, String> keys, String monitor) {
    String title = keys.getOrDefault("title", "").strip();
    return title.isEmpty() ? monitor : title;
  }

  String unit() {
    return settings.getOrDefault("unit", "").strip();
  }

  List<String> problems() {
    return List.copyOf(problems);
  }

  JsonElement plan() {
    if (positions.isEmpty()) {
      return JsonNull.INSTANCE;
    }
    JsonObject plan = Json.object("positions", positions);
    plan.add("outline", outline);
    return plan;
  }

  private void place(String key, String value, Map<String, String> known) {
    String sensor = known.get(key.substring(POSITION.length()));
    Optional<JsonObject> point = point(value);
    if (point.isEmpty()) {
      problem(key, "must be two numbers such as \"12.5, 3\", not \"" + value + "\".");
    } else if (sensor != null) {
      point.get().addProperty("sensor", sensor);
      positions.add(point.get());
    } else if (!known.isEmpty()) {
      problem(key, "names no sensor of this monitor.");
    }
  }

  private void draw(String value) {
    for (String text : value.split(";", -1)) {
      if (text.isBlank()) {
        continue;
      }
      JsonArray line = new JsonArray();
      for (String corner : text.strip().replaceAll("\\s*,\\s*", ",").split("\\s+", -1)) {
        Optional<JsonObject> point = point(corner);
        if (point.isEmpty()) {
          problem("outline", "must be points such as \"0,0 40,0\", but has \"" + corner + "\".");
          return;
        }
        line.add(point.get());
      }
      outline.add(line);
    }
  }

  private static Optional<JsonObject> point(String text) {
    String[] parts = text.split(",", -1);
    if (parts.length != 2) {
      return Optional.empty();
    }
    try {
      double x = Double.parseDouble(parts[0]);
      double y = Double.parseDouble(parts[1]);
      JsonObject point = Json.object("x", Json.number(x));
      point.add("y", Json.number(y));
      return Double.isFinite(x) && Double.isFinite(y) ? Optional.of(point) : Optional.empty();
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  private void problem(String key, String problem) {
    if (problems.size() < MOST_PROBLEMS) {
      problems.add(PREFIX + key + " " + problem);
    }
  }
}
