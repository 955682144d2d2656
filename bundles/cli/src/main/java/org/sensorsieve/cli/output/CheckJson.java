package org.sensorsieve.cli.output;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.cli.archive.DatedEntry;
import org.sensorsieve.cli.archive.RecordingHistory;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.archive.Times;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.CheckRun;
import org.sensorsieve.cli.history.SensorResult;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.Timeline.Span;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.TrainingReport;

/** Prints the result of a check for programs. Every field is always there, null if it is moot. */
public final class CheckJson {
  private static final double HOUR = 3600;

  private CheckJson() {}

  public static void print(CheckRun result, PrintWriter out) throws IOException {
    JsonWriter json = new JsonWriter(out);
    json.setIndent("  ");
    json.beginObject();
    json.name("windows").value(result.windows());
    json.name("tests").value(result.tests());
    json.name("seconds").value(result.seconds());
    json.name("rate").value(result.groups().get(0).model().rate());
    json.name("modelFits").value(result.misfit().isEmpty());
    json.name("misfit");
    if (result.misfit().isPresent()) {
      json.beginObject();
      onset(json, result.clock(), result.misfit().map(CheckResult.Misfit::since));
      json.name("evidence").value(result.misfit().get().reason());
      json.endObject();
    } else {
      json.nullValue();
    }
    json.name("events").beginArray();
    for (Diagnosis.CommonFault event : result.events()) {
      json.beginObject();
      onset(json, result.clock(), Optional.of(event.onset()));
      json.name("sensors").beginArray();
      for (String sensor : event.sensors()) {
        json.value(sensor);
      }
      json.endArray().endObject();
    }
    json.endArray();
    json.name("gainTolerance").value(result.gainTolerance());
    structure(json, result.structure());
    files(json, result.coverage());
    groups(json, result);
    reference(json, result);
    json.name("sensors").beginArray();
    for (SensorResult sensor : result.sensors()) {
      sensor(json, result.clock(), sensor);
    }
    json.endArray().endObject();
    out.println();
  }

  private static void groups(JsonWriter json, CheckRun run) throws IOException {
    json.name("groups").beginArray();
    for (CheckResult group : run.groups()) {
      json.beginObject();
      json.name("kind").value(group.model().kind().label());
      json.name("rate").value(group.model().rate());
      json.name("windows").value(group.windows());
      json.name("seconds").value(group.seconds());
      json.name("hours").value(group.seconds() / HOUR);
      json.name("modelFits").value(group.misfit().isEmpty());
      json.name("sensors").beginArray();
      for (SensorResult sensor : group.judged()) {
        json.value(sensor.verdict().sensor());
      }
      json.endArray().endObject();
    }
    json.endArray();
    json.name("otherTags").beginArray();
    for (TrainingReport.LeftOut tag : run.otherTags()) {
      json.beginObject()
          .name("name")
          .value(tag.sensor())
          .name("reason")
          .value(tag.reason())
          .endObject();
    }
    json.endArray();
  }

  private static void reference(JsonWriter json, CheckRun run) throws IOException {
    json.name("reference").value(run.reference().orElse(null));
    json.name("notLearnt").beginArray();
    for (TrainingReport.BadSpan span : run.notLearnt()) {
      json.beginObject();
      json.name("name").value(span.sensor());
      json.name("file").value(span.recording());
      json.name("from").value(own(span.from()));
      json.name("to").value(own(span.to()));
      json.name("kind").value(span.kind().label());
      json.name("evidence").value(span.reason());
      json.endObject();
    }
    json.endArray();
  }

  /** A date, or the seconds by a file's own count. */
  private static String own(Instant time) {
    return DatedEntry.isDate(time)
        ? time.toString()
        : Double.toString(Times.seconds(Instant.EPOCH, time));
  }

  private static void sensor(JsonWriter json, CheckResult result, SensorResult sensor)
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
    json.name("unit").value(sensor.unit().isEmpty() ? null : sensor.unit());
    json.name("sizeInUnit").value(fault.flatMap(sensor::inUnit).map(Size::value).orElse(null));
    onset(json, result, fault.map(Fault::onset));
    json.name("onsetHours").value(fault.map(f -> result.seconds(f.onset()) / HOUR).orElse(null));
    json.name("evidence").value(verdict.reason());
    json.name("windowsJudged").value(sensor.windowsJudged());
    assurance(json, verdict, sensor.assurance());
    json.name("spans").beginArray();
    for (Span span : sensor.flagged()) {
      json.beginObject();
      json.name("kind").value(span.fault().map(f -> f.kind().label()).orElse(null));
      onset(json, result, Optional.of(span.from()));
      time(json, "end", result, Optional.of(span.to()));
      json.endObject();
    }
    json.endArray().endObject();
  }

  private static void assurance(JsonWriter json, Verdict verdict, Optional<Assurance> assurance)
      throws IOException {
    Assurance known = assurance.orElse(Assurance.PENDING);
    json.name("witnessed").value(assurance.map(Assurance::witnessed).orElse(null));
    measure(json.name("gain"), known.gain());
    measure(json.name("lag"), known.lag());
    measure(json.name("bias"), known.bias().map(Assurance.Bias::measure));
    json.name("advice").value(Worth.advice(verdict, known));
    json.name("ruledOut").beginObject();
    for (Map.Entry<FaultKind, Double> limit : Worth.ruledOut(verdict, known).entrySet()) {
      json.name(limit.getKey().label()).value(finite(limit.getValue()));
    }
    json.endObject();
    json.name("ruledOutInUnit").beginObject();
    for (Map.Entry<FaultKind, Double> limit : Worth.ruledOut(verdict, known).entrySet()) {
      Optional<Size> own = Size.of(limit.getKey(), limit.getValue(), known);
      if (own.isPresent()) {
        json.name(limit.getKey().label()).value(own.get().value());
      }
    }
    json.endObject();
    json.name("evidenceSeconds").value(finite(known.seconds()));
  }

  private static void measure(JsonWriter json, Optional<Measure> measure) throws IOException {
    if (measure.isEmpty()) {
      json.nullValue();
      return;
    }
    json.beginObject();
    json.name("value").value(finite(measure.get().value()));
    json.name("margin").value(finite(measure.get().margin()));
    json.endObject();
  }

  private static void structure(JsonWriter json, Structure structure) throws IOException {
    boolean measured = !structure.modes().isEmpty();
    json.name("structure").beginObject();
    json.name("followed").value(finite(measured ? structure.followed() : Double.NaN));
    json.name("bound").value(finite(measured ? structure.bound() : Double.NaN));
    json.name("note").value(structure.note().orElse(null));
    json.name("modes").beginArray();
    for (Structure.Mode mode : structure.modes()) {
      json.beginObject();
      json.name("zone").value(mode.zone());
      json.name("commissioned").value(finite(mode.commissioned()));
      json.name("frequency").value(finite(mode.frequency()));
      json.endObject();
    }
    json.endArray().endObject();
  }

  private static void files(JsonWriter json, RecordingHistory.Coverage coverage)
      throws IOException {
    json.name("filesChecked").value(coverage.read());
    json.name("filesKnown").value(coverage.known());
    json.name("skipped").beginArray();
    for (Skipped file : coverage.skipped()) {
      json.beginObject();
      json.name("file").value(file.file());
      json.name("reason").value(file.reason());
      json.endObject();
    }
    json.endArray();
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static void onset(JsonWriter json, CheckResult result, Optional<Instant> time)
      throws IOException {
    time(json, "onset", result, time);
  }

  private static void time(JsonWriter json, String name, CheckResult result, Optional<Instant> time)
      throws IOException {
    json.name(name).value(time.map(result::seconds).orElse(null));
    json.name(name + "Time")
        .value(time.filter(t -> result.isDated()).map(result::when).orElse(null));
  }
}
