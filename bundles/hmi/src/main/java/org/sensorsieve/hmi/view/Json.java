package org.sensorsieve.hmi.view;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;

/** Small helpers for writing the documents. */
public final class Json {
  private Json() {}

  /** An array of what each item becomes. */
  public static <T> JsonArray array(Collection<T> items, Function<T, JsonElement> element) {
    JsonArray array = new JsonArray(items.size());
    items.forEach(item -> array.add(element.apply(item)));
    return array;
  }

  public static JsonArray texts(Collection<String> texts) {
    return array(texts, JsonPrimitive::new);
  }

  /** An object of one member. */
  public static JsonObject object(String name, JsonElement value) {
    JsonObject object = new JsonObject();
    object.add(name, value);
    return object;
  }

  /** JSON has no NaN or infinity: they become null. */
  static JsonElement number(double value) {
    return Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;
  }

  static <T> JsonElement orNull(Optional<T> value, Function<T, JsonElement> element) {
    return value.map(element).orElse(JsonNull.INSTANCE);
  }

  static JsonElement time(Instant time) {
    return new JsonPrimitive(time.toString());
  }
}
