package org.sensorsieve.hmi.web;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.HashMap;
import java.util.Map;
import org.sensorsieve.hmi.view.Json;

/** An answer, before it is tagged and compressed. */
record Response(int status, String mediaType, String body, Map<String, String> headers) {
  static Response of(String mediaType, String body) {
    return new Response(200, mediaType, body, Map.of());
  }

  static Response json(JsonElement body) {
    return of("application/json", body.toString());
  }

  static Response done() {
    return json(new JsonObject());
  }

  static Response error(int status, String message) {
    String body = Json.object("error", new JsonPrimitive(message)).toString();
    return new Response(status, "application/json", body, Map.of());
  }

  Response with(String header, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(header, value);
    return new Response(status, mediaType, body, Map.copyOf(all));
  }
}
