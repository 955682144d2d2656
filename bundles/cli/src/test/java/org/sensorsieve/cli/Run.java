package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command line. */
record Run(int status, String out, String err) {
  static Run sieve(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }

  List<JsonObject> sensors(String status) {
    return json().getAsJsonArray("sensors").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(sensor -> sensor.get("status").getAsString().equals(status))
        .toList();
  }

  List<String> names(String status) {
    return sensors(status).stream().map(sensor -> sensor.get("name").getAsString()).toList();
  }

  void assertRefused(String... words) {
    assertThat(err).contains(words).doesNotContain("Exception", "\tat ");
    assertThat(status).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
