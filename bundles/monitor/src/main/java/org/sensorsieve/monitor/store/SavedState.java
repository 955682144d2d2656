package org.sensorsieve.monitor.store;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.AlarmState;

/**
 * What a monitor remembers over a restart.
 *
 * @param flags the verdicts of the sensors whose flag is raised
 * @param alarms those that have ever changed
 * @param replaced when each sensor was last said to be replaced
 * @param structure the last note on the structure that was journalled, or empty text
 */
public record SavedState(
    List<String> sensors,
    List<Verdict> flags,
    List<String> outOfService,
    List<AlarmState> alarms,
    Map<String, Instant> replaced,
    String structure) {
  static final SavedState EMPTY =
      new SavedState(List.of(), List.of(), List.of(), List.of(), Map.of(), "");
  private static final Format FORMAT = new Format("sensorsieve-state", 1);

  static SavedState read(Path file) {
    return FORMAT
        .read(
            file,
            json ->
                new SavedState(
                    Format.texts(json, "sensors"),
                    Format.objects(json, "flags").map(SavedState::flag).toList(),
                    Format.texts(json, "outOfService"),
                    Format.objects(json, "alarms").map(SavedState::alarm).toList(),
                    Format.times(json, "replaced"),
                    json.has("structure") ? json.get("structure").getAsString() : ""))
        .orElse(EMPTY);
  }

  void write(Path file) throws IOException {
    JsonObject json = FORMAT.header();
    for (String field : List.of("sensors", "flags", "outOfService", "alarms")) {
      json.add(field, new JsonArray());
    }
    sensors.forEach(json.getAsJsonArray("sensors")::add);
    flags.forEach(flag -> json.getAsJsonArray("flags").add(json(flag)));
    outOfService.forEach(json.getAsJsonArray("outOfService")::add);
    alarms.forEach(alarm -> json.getAsJsonArray("alarms").add(json(alarm)));
    json.add("replaced", Format.object(replaced));
    json.addProperty("structure", structure);
    Format.write(file, json);
  }

  private static JsonObject json(Verdict flag) {
    JsonObject json = new JsonObject();
    json.addProperty("sensor", flag.sensor());
    json.addProperty("probability", flag.probability());
    json.addProperty("reason", flag.reason());
    flag.fault()
        .ifPresent(
            fault -> {
              json.addProperty("kind", fault.kind().label());
              json.addProperty("onset", fault.onset().toString());
              if (Double.isFinite(fault.size())) {
                json.addProperty("size", fault.size());
              }
            });
    return json;
  }

  private static Verdict flag(JsonObject json) {
    Optional<Fault> fault =
        Optional.ofNullable(json.get("kind"))
            .map(
                kind ->
                    new Fault(
                        FaultKind.valueOf(kind.getAsString().toUpperCase(Locale.ROOT)),
                        json.has("size") ? json.get("size").getAsDouble() : Double.NaN,
                        Instant.parse(json.get("onset").getAsString())));
    return new Verdict(
        json.get("sensor").getAsString(),
        Status.FAULTY,
        json.get("probability").getAsDouble(),
        fault,
        json.get("reason").getAsString());
  }

  private static JsonObject json(AlarmState alarm) {
    JsonObject json = new JsonObject();
    json.addProperty("subject", alarm.id().subject().name().toLowerCase(Locale.ROOT));
    json.addProperty("sensor", alarm.id().sensor());
    json.addProperty("active", alarm.active());
    json.addProperty("acknowledged", alarm.acknowledged());
    json.addProperty("shelved", alarm.shelved());
    alarm.shelvedUntil().ifPresent(until -> json.addProperty("shelvedUntil", until.toString()));
    json.addProperty("changed", alarm.changed().toString());
    json.addProperty("raised", alarm.raised().toString());
    json.addProperty("message", alarm.message());
    json.addProperty("user", alarm.user());
    json.addProperty("comment", alarm.comment());
    return json;
  }

  /** Earlier releases kept only the last change, which an acknowledgement has overwritten. */
  private static Instant raised(JsonObject json) {
    if (json.has("raised")) {
      return Instant.parse(json.get("raised").getAsString());
    }
    return json.get("acknowledged").getAsBoolean()
        ? AlarmState.UNDATED
        : Instant.parse(json.get("changed").getAsString());
  }

  private static AlarmState alarm(JsonObject json) {
    return new AlarmState(
        new AlarmState.Id(
            AlarmState.Subject.valueOf(json.get("subject").getAsString().toUpperCase(Locale.ROOT)),
            json.get("sensor").getAsString()),
        json.get("active").getAsBoolean(),
        json.get("acknowledged").getAsBoolean(),
        json.get("shelved").getAsBoolean(),
        Optional.ofNullable(json.get("shelvedUntil"))
            .map(until -> Instant.parse(until.getAsString())),
        Instant.parse(json.get("changed").getAsString()),
        raised(json),
        json.get("message").getAsString(),
        json.get("user").getAsString(),
        json.get("comment").getAsString());
  }
}
