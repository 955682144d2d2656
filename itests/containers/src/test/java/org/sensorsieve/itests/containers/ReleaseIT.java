package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * An upgrade: today's container starts on the data folder that the release left, with an extension
 * that was built against the release, and offers all that the release did.
 */
@DisabledOnOs(OS.WINDOWS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReleaseIT {
  /** At the mast's 2,000 Hz, enough for {@code evaluate} to train on one half. */
  static final int RECORDED_SECONDS = 8;

  static final String MODEL = "data/mast/models/v1.model";

  private static Mast mast;

  @BeforeAll
  static void upgrade() throws Exception {
    Path work = Built.scratch("upgrade");
    Archives.copy(Built.released().resolve("data"), work.resolve("data"));
    mast = new Mast(Built.folder(), work, Mast.NOISY);
    mast.awaitFaulty(Mast.NOISY);
  }

  @AfterAll
  static void stop() {
    if (mast != null) {
      mast.close();
    }
  }

  @Test
  void theJournalKeepsEveryEntryAndGoesOn() throws IOException {
    List<JsonElement> written =
        released("data/mast/journal/000000000001.jsonl").stream()
            .skip(1)
            .map(JsonParser::parseString)
            .toList();

    assertThat(mast.get("journal").getAsJsonArray("entries").asList())
        .containsAll(written)
        .hasSizeGreaterThan(written.size())
        .map(entry -> entry.getAsJsonObject().get("sequence").getAsLong())
        .doesNotHaveDuplicates();
  }

  @Test
  void theAlarmIsStillAcknowledgedAndTheSensorStillOutOfService() throws IOException {
    JsonObject status = mast.get("status");

    assertThat(status.getAsJsonArray("alarms").asList())
        .containsAll(stored("data/mast/state.json", "alarms", "active"))
        .anyMatch(alarm -> alarm.toString().contains("Kabel geprüft"));
    assertThat(status.getAsJsonArray("sensors").asList())
        .map(JsonElement::getAsJsonObject)
        .filteredOn(sensor -> sensor.get("outOfService").getAsBoolean())
        .map(sensor -> sensor.get("name").getAsString())
        .containsExactly(Mast.OUT_OF_SERVICE);
  }

  @Test
  void bothModelsAreListedAsTheyWereAndNoneIsLearnt() throws IOException {
    List<JsonObject> index = stored("data/mast/models/index.json", "models", "");
    index.forEach(model -> model.add("version", model.remove("number")));

    assertThat(mast.get("model").getAsJsonArray("versions").asList())
        .hasSize(2)
        .containsExactlyInAnyOrderElementsOf(index);
  }

  @Test
  void theRoutesFieldsMetricsAndNodesAreAllThere() throws Exception {
    assertThat(LiveSurface.of(mast).lacking(released("live.txt"))).isEmpty();
  }

  @Test
  void theCommandsOptionsFieldsAndKeysAreAllThere() throws Exception {
    Path recording = mast.record(RECORDED_SECONDS);
    Facts present = CommandSurface.of(Built.folder(), recording, Built.released().resolve(MODEL));

    assertThat(present.lacking(released("commands.txt"))).isEmpty();
  }

  @Test
  void aMonitorTakesEveryKey() throws Exception {
    assertThat(LiveSurface.reasonWithEveryKey(mast)).doesNotContain("misconfigured");
    assertThat(mast.get("status").toString())
        .contains("\"title\":\"The mast\"", "\"unit\":\"mg\"")
        .doesNotContain("hmi.");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void theExtensionClearsAndFindsAFaultWithTheOtherModel() throws Exception {
    mast.logIn();
    assertThat(mast.post("activate", "'version':2").statusCode()).isEqualTo(200);
    mast.makeNoisy("");
    mast.awaitFaulty("");
    mast.makeNoisy("M5");
    mast.awaitFaulty("M5");

    Wait.until(
        "the sink",
        () -> Files.readAllLines(mast.folder.resolve("sink.txt")),
        lines -> lines.containsAll(List.of("mast M3 faulty", "mast M3 ok", "mast M5 faulty")));
  }

  /** The objects of a stored list; with a flag's name, those in which it is true. */
  private static List<JsonObject> stored(String file, String list, String flag) throws IOException {
    return JsonParser.parseString(String.join("", released(file)))
        .getAsJsonObject()
        .getAsJsonArray(list)
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .filter(item -> flag.isEmpty() || item.get(flag).getAsBoolean())
        .toList();
  }

  private static List<String> released(String file) throws IOException {
    List<String> lines = Files.readAllLines(Built.released().resolve(file));
    assertThat(lines).as(file).isNotEmpty();
    return lines;
  }
}
