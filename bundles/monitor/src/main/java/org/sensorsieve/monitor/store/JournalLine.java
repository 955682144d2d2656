package org.sensorsieve.monitor.store;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.control.JournalRecord;

/**
 * An entry as it is stored.
 *
 * @param group the sensors of an entry that is about several
 */
record JournalLine(JournalRecord entry, List<String> group) {
  private static final String SENSOR_FIELD = "\"sensor\":\"";

  /** A damaged line is passed over; the hole in the sequence shows it. */
  static Optional<JournalLine> parse(String line) {
    try {
      JsonObject json = JsonParser.parseString(line).getAsJsonObject();
      return Optional.of(
          new JournalLine(
              new JournalRecord(
                  json.get("sequence").getAsLong(),
                  Instant.parse(json.get("time").getAsString()),
                  json.get("sensor").getAsString(),
                  json.get("event").getAsString(),
                  json.get("user").getAsString(),
                  json.get("detail").getAsString()),
              json.has("group") ? Format.texts(json, "group") : List.of()));
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  /**
   * The sensors that a stored line is about. The usual line is not parsed, which would take ten
   * times as long.
   */
  static List<String> sensorsOf(String line) {
    int from = line.indexOf(SENSOR_FIELD) + SENSOR_FIELD.length();
    int to = line.indexOf('"', from);
    String sensor = from < SENSOR_FIELD.length() || to < 0 ? "" : line.substring(from, to);
    return sensor.isEmpty() || sensor.contains("\\")
        ? parse(line).map(JournalLine::sensors).orElse(List.of())
        : List.of(sensor);
  }

  /** The sensors that it is about. */
  List<String> sensors() {
    return entry.sensor().isEmpty() ? group : List.of(entry.sensor());
  }

  JsonObject json() {
    JsonObject json = new JsonObject();
    json.addProperty("sequence", entry.sequence());
    json.addProperty("time", entry.time().toString());
    json.addProperty("sensor", entry.sensor());
    json.addProperty("event", entry.event());
    json.addProperty("user", entry.user());
    json.addProperty("detail", entry.detail());
    if (!group.isEmpty()) {
      json.add("group", Format.array(group));
    }
    return json;
  }
}
