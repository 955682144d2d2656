package org.sensorsieve.mqtt;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads a bare number, a JSON value with its time, or a JSON block of values. */
final class PlainPayload {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final int LONGEST_NUMBER = 64;

  /** As seconds, the years 2001 to 2286; as milliseconds, some weeks of 1970. */
  private static final double FIRST_SECONDS = 1e9;

  private static final double LAST_SECONDS = 1e10;

  /** In 2255. Nanoseconds since the epoch end soon after. */
  private static final double LAST_MILLIS = 9e12;

  private PlainPayload() {}

  /** The second argument is the time of a single value that brings none. */
  static SampleBlock read(String payload, long arrival) {
    String text = (payload.startsWith("\uFEFF") ? payload.substring(1) : payload).strip();
    if (!text.startsWith("{")) {
      double value =
          number(text)
              .orElseThrow(() -> new BadPayload("it is neither a number nor a JSON object"));
      return new SampleBlock(arrival, new double[] {value}, OptionalDouble.empty(), "");
    }
    try (JsonReader json = new JsonReader(new StringReader(text))) {
      json.setStrictness(Strictness.STRICT);
      SampleBlock reading = object(json, arrival);
      if (json.peek() != JsonToken.END_DOCUMENT) {
        throw new IOException("More follows");
      }
      return reading;
    } catch (IOException | IllegalStateException e) {
      throw new BadPayload("it is no valid JSON");
    }
  }

  private static SampleBlock object(JsonReader json, long arrival) throws IOException {
    OptionalLong time = OptionalLong.empty();
    OptionalDouble rate = OptionalDouble.empty();
    double[] values = null;
    String unit = "";
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "time" -> time = OptionalLong.of(time(json));
        case "rate" -> rate = OptionalDouble.of(value(json, "rate"));
        case "value" -> values = new double[] {value(json, "value")};
        case "values" -> values = values(json);
        case "unit" -> unit = unit(json);
        default -> json.skipValue();
      }
    }
    json.endObject();
    if (values == null) {
      throw new BadPayload("it has neither \"value\" nor \"values\"");
    } else if (values.length > 1 && time.isEmpty()) {
      throw new BadPayload("a block needs the \"time\" of its first value");
    } else if (rate.isPresent() && !(rate.getAsDouble() >= 1e-9 && rate.getAsDouble() <= 1e9)) {
      throw new BadPayload("its \"rate\" is no number of samples a second above 0");
    }
    return new SampleBlock(time.orElse(arrival), values, rate, unit);
  }

  private static String unit(JsonReader json) throws IOException {
    if (json.peek() != JsonToken.STRING) {
      json.skipValue();
      return "";
    }
    String unit = json.nextString();
    return unit.length() > SampleBlock.LONGEST_UNIT ? "" : unit;
  }

  private static double[] values(JsonReader json) throws IOException {
    if (json.peek() != JsonToken.BEGIN_ARRAY) {
      throw new BadPayload("its \"values\" are no array");
    }
    DoubleStream.Builder values = DoubleStream.builder();
    json.beginArray();
    while (json.hasNext()) {
      values.add(value(json, "values"));
    }
    json.endArray();
    return values.build().toArray();
  }

  private static double value(JsonReader json, String field) throws IOException {
    OptionalDouble value =
        switch (json.peek()) {
          case NUMBER -> OptionalDouble.of(finite(Double.parseDouble(json.nextString())));
          case STRING -> number(json.nextString().strip());
          case BOOLEAN -> OptionalDouble.of(json.nextBoolean() ? 1 : 0);
          case NULL -> {
            json.nextNull();
            yield OptionalDouble.of(Double.NaN);
          }
          default -> OptionalDouble.empty();
        };
    return value.orElseThrow(() -> new BadPayload("its \"" + field + "\" holds what is no number"));
  }

  private static OptionalDouble number(String text) {
    if (isNumber(text)) {
      return OptionalDouble.of(finite(Double.parseDouble(text)));
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan", "null" -> OptionalDouble.of(Double.NaN);
      case "true" -> OptionalDouble.of(1);
      case "false" -> OptionalDouble.of(0);
      default -> OptionalDouble.empty();
    };
  }

  private static boolean isNumber(String text) {
    return text.length() <= LONGEST_NUMBER && NUMBER.matcher(text).matches();
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static long time(JsonReader json) throws IOException {
    boolean plain = json.peek() == JsonToken.NUMBER || json.peek() == JsonToken.STRING;
    String text = plain ? json.nextString().strip() : "";
    if (isNumber(text)) {
      return fromMillis(new BigDecimal(text));
    }
    try {
      return SampleBlock.nanos(OffsetDateTime.parse(text.replace(' ', 'T')).toInstant());
    } catch (DateTimeException | ArithmeticException e) {
      throw new BadPayload(
          "its \"time\" is neither epoch milliseconds nor ISO 8601 with a zone, such as 2024-06-10T06:13:20Z");
    }
  }

  /** The nanoseconds since the epoch. */
  static long fromMillis(BigDecimal millis) {
    double about = millis.doubleValue();
    if (about >= FIRST_SECONDS && about < LAST_SECONDS) {
      throw new BadPayload("its time looks like epoch seconds. Send milliseconds");
    } else if (about < 0 || about > LAST_MILLIS) {
      throw new BadPayload("its time is out of range. Send epoch milliseconds");
    }
    return millis.movePointRight(6).longValue();
  }
}
