package org.sensorsieve.hmi.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A JSON object from a request. A missing or mistyped field is refused by its name. */
final class Body {
  static final int MOST_BYTES = 256 * 1024;
  static final int LONGEST_TEXT = 500;

  private final JsonObject json;

  private Body(JsonObject json) {
    this.json = json;
  }

  static Body read(InputStream in, long declared) throws IOException {
    byte[] bytes = declared > MOST_BYTES ? new byte[0] : in.readNBytes(MOST_BYTES + 1);
    if (Math.max(declared, bytes.length) > MOST_BYTES) {
      throw new Refusal(413, "The body is larger than the limit of 256 KB.");
    }
    try {
      JsonElement parsed =
          new GsonBuilder()
              .setStrictness(Strictness.STRICT)
              .create()
              .fromJson(new String(bytes, UTF_8), JsonElement.class);
      if (parsed instanceof JsonObject object) {
        return new Body(object);
      }
    } catch (JsonParseException e) {
      throw new Refusal(400, "The body is not valid JSON.");
    }
    throw new Refusal(400, "The body must be a JSON object.");
  }

  String text(String name) {
    if (json.get(name) instanceof JsonPrimitive value
        && value.isString()
        && value.getAsString().length() <= LONGEST_TEXT) {
      return value.getAsString();
    }
    throw mistyped(name, "text of at most " + LONGEST_TEXT + " characters");
  }

  String optionalText(String name) {
    return json.has(name) && !json.get(name).isJsonNull() ? text(name) : "";
  }

  /** Empty if the field is absent. */
  Optional<Instant> time(String name) {
    try {
      return Optional.of(optionalText(name)).filter(text -> !text.isEmpty()).map(Instant::parse);
    } catch (DateTimeParseException e) {
      throw mistyped(name, "a time as the server gave it");
    }
  }

  boolean flag(String name) {
    if (json.get(name) instanceof JsonPrimitive value && value.isBoolean()) {
      return value.getAsBoolean();
    }
    throw mistyped(name, "true or false");
  }

  int whole(String name) {
    if (json.get(name) instanceof JsonPrimitive value && value.toString().matches("\\d{1,9}")) {
      return value.getAsInt();
    }
    throw mistyped(name, "a whole number");
  }

  /** The constant that a field spells in lower case. */
  <E extends Enum<E>> E choice(String name, E[] constants) {
    List<String> labels =
        Arrays.stream(constants).map(c -> c.name().toLowerCase(Locale.ROOT)).toList();
    int index = labels.indexOf(optionalText(name));
    if (index < 0) {
      throw mistyped(name, "one of " + String.join(", ", labels));
    }
    return constants[index];
  }

  List<Body> objects(String name) {
    if (json.get(name) instanceof JsonArray array
        && array.asList().stream().allMatch(JsonElement::isJsonObject)) {
      return array.asList().stream().map(item -> new Body(item.getAsJsonObject())).toList();
    }
    throw mistyped(name, "an array of objects");
  }

  @Override
  public String toString() {
    return json.toString();
  }

  static Refusal mistyped(String name, String expected) {
    return new Refusal(400, "The field \"" + name + "\" must be " + expected + ".");
  }
}
