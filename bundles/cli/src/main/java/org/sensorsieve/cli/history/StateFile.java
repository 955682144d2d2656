package org.sensorsieve.cli.history;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.cli.archive.FileLedger;
import org.sensorsieve.cli.archive.Standing;
import org.sensorsieve.cli.archive.Times;
import org.sensorsieve.core.control.Timeline.Span;
import org.sensorsieve.core.control.Trends;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;

/**
 * All that one run of {@code check} hands to the next about one group of tags.
 *
 * @param memory the pipeline's, once it has run
 */
public record StateFile(FileLedger ledger, Chronicle history, Optional<Memory> memory) {
  private static final String FORMAT = "sensorsieve-check-state";
  private static final int VERSION = 1;

  /** Of a history that has not begun. */
  public static StateFile blank() {
    return new StateFile(FileLedger.EMPTY, new Chronicle(), Optional.empty());
  }

  /** For each of a model's groups, that of a history that has not begun. */
  public static List<StateFile> blank(Model model) {
    return model.groups().stream().map(group -> blank()).toList();
  }

  /**
   * Reads a file that exists: a state for each of a model's groups, blank for one that it does not
   * know. Those of the groups that the model lacks follow, to be written back as they are.
   */
  public static List<StateFile> read(Path file, Model model) throws IOException {
    List<StateFile> stored;
    try (Reader text = Files.newBufferedReader(file)) {
      stored = new ArrayList<>(parse(text, file));
    }
    List<StateFile> states = new ArrayList<>();
    for (Model group : model.groups()) {
      List<String> own = new ArrayList<>(group.sensors());
      own.removeAll(KnownCauses.of(group));
      ToLongFunction<StateFile> shared =
          state -> own.stream().filter(state.history().lanes::containsKey).count();
      Optional<StateFile> found =
          stored.stream()
              .filter(state -> shared.applyAsLong(state) > 0)
              .max(Comparator.comparingLong(shared));
      found.ifPresent(stored::remove);
      states.add(found.orElseGet(StateFile::blank));
    }
    if (states.stream().allMatch(state -> state.memory().isEmpty())) {
      throw new InputException(
          file + " is about other sensors than the model's. Give each structure its own --state.");
    }
    states.addAll(stored);
    return states;
  }

  private static List<StateFile> parse(Reader text, Path file) {
    try {
      JsonObject json = JsonParser.parseReader(text).getAsJsonObject();
      int version =
          json.get("format").getAsString().equals(FORMAT) ? json.get("version").getAsInt() : 0;
      if (version > VERSION) {
        throw new InputException(
            "%s has format version %s, but this release reads up to %s. Upgrade SensorSieve."
                .formatted(file, version, VERSION));
      }
      if (version < 1) {
        throw new IOException("Another format");
      }
      List<StateFile> groups = new ArrayList<>();
      for (JsonObject group : objects(json, "groups").toList()) {
        Chronicle history = history(group);
        groups.add(
            new StateFile(
                ledger(group, history), history, Optional.of(new Memory(bytes(group, "memory")))));
      }
      return groups;
    } catch (InputException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException problem) {
      throw new InputException(
          file
              + " is damaged, or is no state file of check. Restore it, or name a new file to start again.",
          problem);
    }
  }

  private static FileLedger ledger(JsonObject group, Chronicle history) {
    List<FileLedger.Line> lines = objects(group, "files").map(StateFile::line).toList();
    Instant end = time(group, "end");
    Optional<Instant> judged =
        history.judged.list().stream().map(Span::to).max(Comparator.naturalOrder());
    // Earlier releases let one row with a wrong date move the end, past all files to come.
    if (Times.isAhead(end) && judged.filter(time -> !Times.isAhead(time)).isPresent()) {
      return new FileLedger(lines, judged, Standing.NONE);
    }
    return new FileLedger(
        lines,
        Optional.of(end),
        Optional.ofNullable(group.getAsJsonObject("standing"))
            .map(StateFile::standing)
            .orElse(Standing.NONE));
  }

  /** Replaces the file whole or not at all. */
  public static void write(List<StateFile> groups, Path file) throws IOException {
    JsonObject json = new JsonObject();
    json.addProperty("format", FORMAT);
    json.addProperty("version", VERSION);
    JsonArray begun = new JsonArray();
    for (StateFile group : groups) {
      if (group.ledger.end().isPresent()) {
        begun.add(group.toJson());
      }
    }
    json.add("groups", begun);
    AtomicFile.write(file, out -> out.write((json + "\n").getBytes(StandardCharsets.UTF_8)));
  }

  private JsonObject toJson() throws IOException {
    JsonObject json = new JsonObject();
    json.addProperty("end", ledger.end().orElseThrow().toString());
    json.add("files", array(ledger.pruned().lines().stream().map(StateFile::json)));
    if (!ledger.standing().equals(Standing.NONE)) {
      json.add("standing", json(ledger.standing()));
    }
    json.addProperty("zone", history.zone().getId());
    json.add("judged", json(history.judged));
    json.add("misfit", json(history.misfit));
    json.add(
        "sensors",
        array(history.lanes.keySet().stream().map(name -> json(name, history.lane(name)))));
    ByteArrayOutputStream trends = new ByteArrayOutputStream();
    history.trends().writeTo(new DataOutputStream(trends));
    json.addProperty("trends", Base64.getEncoder().encodeToString(trends.toByteArray()));
    json.addProperty("memory", Base64.getEncoder().encodeToString(memory.orElseThrow().bytes()));
    return json;
  }

  private static Chronicle history(JsonObject json) throws IOException {
    Chronicle history =
        new Chronicle(
            Trends.readFrom(new DataInputStream(new ByteArrayInputStream(bytes(json, "trends")))));
    Optional.ofNullable(json.get("zone"))
        .ifPresent(zone -> history.setZone(ZoneId.of(zone.getAsString())));
    fill(history.judged, json, "judged");
    fill(history.misfit, json, "misfit");
    for (JsonObject sensor : objects(json, "sensors").toList()) {
      String name = sensor.get("name").getAsString();
      Chronicle.Lane lane = history.lane(name);
      fill(lane.faulty, sensor, "faulty");
      fill(lane.suspect, sensor, "suspect");
      fill(lane.unknown, sensor, "unknown");
      lane.flag =
          Optional.ofNullable(sensor.getAsJsonObject("flag"))
              .map(
                  flag ->
                      new Verdict(
                          name,
                          Status.FAULTY,
                          flag.get("probability").getAsDouble(),
                          lane.faulty.last().fault(),
                          flag.get("evidence").getAsString()));
    }
    return history;
  }

  private static JsonObject json(String name, Chronicle.Lane lane) {
    JsonObject json = new JsonObject();
    json.addProperty("name", name);
    json.add("faulty", json(lane.faulty));
    json.add("suspect", json(lane.suspect));
    json.add("unknown", json(lane.unknown));
    lane.flag.ifPresent(
        verdict -> {
          JsonObject flag = new JsonObject();
          flag.addProperty("probability", verdict.probability());
          flag.addProperty("evidence", verdict.reason());
          json.add("flag", flag);
        });
    return json;
  }

  private static JsonObject json(FileLedger.Line line) {
    JsonObject json = interval(line.start(), line.end());
    json.addProperty("path", line.stamp().path());
    json.addProperty("member", line.stamp().member());
    json.addProperty("bytes", line.stamp().bytes());
    json.addProperty("modified", line.stamp().modified());
    json.addProperty("rows", line.rows());
    json.addProperty("digest", Long.toHexString(line.digest()));
    line.stem().ifPresent(stem -> json.addProperty("stem", Long.toHexString(stem)));
    return json;
  }

  private static FileLedger.Line line(JsonObject json) {
    return new FileLedger.Line(
        new FileLedger.Stamp(
            json.get("path").getAsString(),
            json.get("member").getAsString(),
            json.get("bytes").getAsLong(),
            json.get("modified").getAsLong()),
        json.get("rows").getAsLong(),
        Long.parseUnsignedLong(json.get("digest").getAsString(), 16),
        json.has("stem")
            ? OptionalLong.of(Long.parseUnsignedLong(json.get("stem").getAsString(), 16))
            : OptionalLong.empty(),
        time(json, "from"),
        time(json, "to"));
  }

  private static JsonObject json(Standing standing) {
    JsonObject json = interval(standing.end(), standing.until());
    JsonObject values = new JsonObject();
    standing
        .values()
        .forEach((tag, value) -> values.addProperty(tag, value.isNaN() ? null : value));
    json.add("values", values);
    JsonArray polled = new JsonArray();
    standing.polled().forEach(polled::add);
    json.add("polled", polled);
    return json;
  }

  private static Standing standing(JsonObject json) {
    Map<String, Double> values = new HashMap<>();
    json.getAsJsonObject("values")
        .asMap()
        .forEach(
            (tag, value) -> values.put(tag, value.isJsonNull() ? Double.NaN : value.getAsDouble()));
    Set<String> polled = new HashSet<>();
    json.getAsJsonArray("polled").forEach(tag -> polled.add(tag.getAsString()));
    return new Standing(values, polled, time(json, "from"), time(json, "to"));
  }

  private static JsonArray json(Spans spans) {
    return array(
        spans.list().stream()
            .map(
                span -> {
                  JsonObject json = interval(span.from(), span.to());
                  span.fault().ifPresent(fault -> json.addProperty("kind", fault.kind().label()));
                  span.fault()
                      .map(Fault::size)
                      .filter(Double::isFinite)
                      .ifPresent(size -> json.addProperty("size", size));
                  return json;
                }));
  }

  private static void fill(Spans spans, JsonObject parent, String field) {
    for (JsonObject json : objects(parent, field).toList()) {
      Instant from = time(json, "from");
      double size = json.has("size") ? json.get("size").getAsDouble() : Double.NaN;
      Optional<Fault> fault =
          Optional.ofNullable(json.get("kind"))
              .map(
                  kind ->
                      new Fault(
                          FaultKind.valueOf(kind.getAsString().toUpperCase(Locale.ROOT)),
                          size,
                          from));
      spans.add(new Span(from, time(json, "to"), fault));
    }
  }

  private static JsonObject interval(Instant from, Instant to) {
    JsonObject json = new JsonObject();
    json.addProperty("from", from.toString());
    json.addProperty("to", to.toString());
    return json;
  }

  private static JsonArray array(Stream<JsonObject> objects) {
    return objects.collect(JsonArray::new, JsonArray::add, JsonArray::addAll);
  }

  private static Stream<JsonObject> objects(JsonObject json, String field) {
    return json.getAsJsonArray(field).asList().stream().map(JsonElement::getAsJsonObject);
  }

  private static Instant time(JsonObject json, String field) {
    return Instant.parse(json.get(field).getAsString());
  }

  private static byte[] bytes(JsonObject json, String field) {
    return Base64.getDecoder().decode(json.get(field).getAsString());
  }
}
