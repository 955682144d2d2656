package org.sensorsieve.monitor.store;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.InputException;

/** The name and version that head each stored JSON file. */
record Format(String name, int version) {
  JsonObject header() {
    JsonObject header = new JsonObject();
    header.addProperty("format", name);
    header.addProperty("version", version);
    return header;
  }

  /** Parses a file's text, and refuses another format or a newer version. */
  JsonObject parse(String text, Path file) {
    JsonObject json;
    int found;
    try {
      json = JsonParser.parseString(text).getAsJsonObject();
      found = json.get("format").getAsString().equals(name) ? json.get("version").getAsInt() : 0;
    } catch (RuntimeException e) {
      throw damaged(file, e);
    }
    if (found < 1) {
      throw new InputException(file + " is not a " + name + " file. Move it away.");
    }
    if (found > version) {
      throw new InputException(
          "%s has format version %d, but this release reads up to %d. Upgrade SensorSieve, or move the file away."
              .formatted(file, found, version));
    }
    return json;
  }

  /** Reads a whole file, if it exists. */
  <T> Optional<T> read(Path file, Function<JsonObject, T> meaning) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    JsonObject json;
    try {
      json = parse(Files.readString(file), file);
    } catch (IOException e) {
      throw damaged(file, e);
    }
    try {
      return Optional.of(meaning.apply(json));
    } catch (RuntimeException e) {
      throw damaged(file, e);
    }
  }

  static void write(Path file, JsonObject json) throws IOException {
    AtomicFile.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    AtomicFile.write(file, out -> out.write((json + "\n").getBytes(StandardCharsets.UTF_8)));
  }

  static List<String> texts(JsonObject json, String field) {
    return json.getAsJsonArray(field).asList().stream().map(JsonElement::getAsString).toList();
  }

  static JsonArray array(Collection<String> texts) {
    JsonArray array = new JsonArray();
    texts.forEach(array::add);
    return array;
  }

  /** Times by name; none if the field is absent. */
  static Map<String, Instant> times(JsonObject json, String field) {
    Map<String, Instant> times = new HashMap<>();
    if (json.has(field)) {
      json.getAsJsonObject(field)
          .asMap()
          .forEach((name, time) -> times.put(name, Instant.parse(time.getAsString())));
    }
    return times;
  }

  static JsonObject object(Map<String, Instant> times) {
    JsonObject json = new JsonObject();
    new TreeMap<>(times).forEach((name, time) -> json.addProperty(name, time.toString()));
    return json;
  }

  static Stream<JsonObject> objects(JsonObject json, String field) {
    return json.getAsJsonArray(field).asList().stream().map(JsonElement::getAsJsonObject);
  }

  static InputException damaged(Path file, Exception cause) {
    return new InputException(
        file + " is damaged or cannot be read. Restore it, or move it away.", cause);
  }
}
