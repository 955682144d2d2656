package org.sensorsieve.hmi.view;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;

/** Small helpers for writing the documents. */
public final class Json {
  private static final MathContext ESTIMATE_DIGITS = new MathContext(6);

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

  /** An estimate, without the digits that only make a document long. */
  static JsonElement brief(double value) {
    return number(
        Double.isFinite(value) ? new BigDecimal(value, ESTIMATE_DIGITS).doubleValue() : value);
  }

  public static <T> JsonElement orNull(Optional<T> value, Function<T, JsonElement> element) {
    return value.map(element).orElse(JsonNull.INSTANCE);
  }

  static JsonElement time(Instant time) {
    return new JsonPrimitive(time.toString());
  }
}
