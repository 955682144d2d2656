package org.sensorsieve.itests.containers;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a monitor's folder holds, read without the product's code. */
record Stored(Path folder) {
  /** What an operator knows a flag by. */
  record Flag(String kind, Instant onset) {
    static Flag of(JsonObject fault) {
      return new Flag(
          fault.get("kind").getAsString(), Instant.parse(fault.get("onset").getAsString()));
    }
  }

  /** The raised flags of the HTTP API's status, by sensor. */
  static Map<String, Flag> flagsShown(JsonObject status) {
    Map<String, Flag> flags = new TreeMap<>();
    for (JsonObject sensor : objects(status, "sensors")) {
      if (sensor.get("status").getAsString().equals("faulty")) {
        flags.put(sensor.get("name").getAsString(), Flag.of(sensor.getAsJsonObject("fault")));
      }
    }
    return flags;
  }

  static List<JsonObject> objects(JsonObject parent, String list) {
    return parent.getAsJsonArray(list).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  static JsonObject json(Path file) throws IOException {
    return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
  }

  Map<String, Flag> flags() throws IOException {
    Map<String, Flag> flags = new TreeMap<>();
    for (JsonObject flag : objects(json(folder.resolve("state.json")), "flags")) {
      flags.put(flag.get("sensor").getAsString(), Flag.of(flag));
    }
    return flags;
  }

  List<JsonObject> alarms() throws IOException {
    return objects(json(folder.resolve("state.json")), "alarms");
  }

  List<JsonObject> journal() throws IOException {
    return Files.readAllLines(folder.resolve("journal/000000000001.jsonl")).stream()
        .skip(1)
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .toList();
  }

  /** The versions, with the fields that the HTTP API gives them. */
  List<JsonObject> models() throws IOException {
    List<JsonObject> index = objects(json(folder.resolve("models/index.json")), "models");
    index.forEach(model -> model.add("version", model.remove("number")));
    return index;
  }

  /** The files that the monitor could not use. */
  List<Path> setAside() throws IOException {
    return Archives.list(folder).stream().filter(f -> f.toString().endsWith(".unread")).toList();
  }
}
