package org.sensorsieve.cli;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Diagnosis;

/** Prints the result of a check for programs. Every field is always there, null if it is moot. */
final class CheckJson {
  private CheckJson() {}

  static void print(FileResult result, PrintWriter out) throws IOException {
    JsonWriter json = new JsonWriter(out);
    json.setIndent("  ");
    json.beginObject();
    json.name("windows").value(result.windows());
    json.name("tests").value(result.tests());
    json.name("seconds").value(result.seconds());
    json.name("rate").value(result.model().rate());
    json.name("modelFits").value(result.misfit().isEmpty());
    json.name("misfit");
    if (result.misfit().isPresent()) {
      json.beginObject();
      onset(json, result, result.misfit().map(FileResult.Misfit::since));
      json.name("evidence").value(result.misfit().get().reason());
      json.endObject();
    } else {
      json.nullValue();
    }
    json.name("events").beginArray();
    for (Diagnosis.CommonFault event : result.events()) {
      json.beginObject();
      onset(json, result, Optional.of(event.onset()));
      json.name("sensors").beginArray();
      for (String sensor : event.sensors()) {
        json.value(sensor);
      }
      json.endArray().endObject();
    }
    json.endArray();
    json.name("sensors").beginArray();
    for (SensorResult sensor : result.sensors()) {
      sensor(json, result, sensor);
    }
    json.endArray().endObject();
    out.println();
  }

  private static void sensor(JsonWriter json, FileResult result, SensorResult sensor)
      throws IOException {
    Verdict verdict = sensor.verdict();
    Optional<Fault> fault = verdict.fault();
    json.beginObject();
    json.name("name").value(verdict.sensor());
    json.name("status").value(verdict.status().label());
    json.name("probability")
        .value(verdict.status() == Status.UNKNOWN ? null : Double.valueOf(verdict.probability()));
    json.name("kind").value(fault.map(f -> f.kind().label()).orElse(null));
    json.name("size").value(fault.map(Fault::size).filter(Double::isFinite).orElse(null));
    json.name("sizeUnit").value(fault.map(Fault::sizeUnit).orElse(null));
    onset(json, result, fault.map(Fault::onset));
    json.name("evidence").value(verdict.reason());
    json.name("windowsJudged").value(sensor.windowsJudged());
    json.endObject();
  }

  private static void onset(JsonWriter json, FileResult result, Optional<Instant> time)
      throws IOException {
    json.name("onset").value(time.map(result::seconds).orElse(null));
    json.name("onsetTime").value(time.filter(t -> result.isDated()).map(result::when).orElse(null));
  }
}
