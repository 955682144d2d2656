package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An upgrade: today's container starts on the data folder that a release left, with an extension
 * that was built against that release, and offers all that it did. {@link StoredEvidenceIT} has the
 * slow tags and the nightly job.
 */
@DisabledOnOs(OS.WINDOWS)
@ParameterizedClass
@ValueSource(strings = {"0.1.0", "a4da726"})
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReleaseIT {
  /** At the mast's 2,000 Hz, enough for {@code evaluate} to train on one half. */
  static final int RECORDED_SECONDS = 8;

  static final String MODEL = "data/mast/models/v1.model";

  private static Mast mast;

  @Parameter String release;

  @BeforeParameterizedClassInvocation
  static void upgrade(String release) throws Exception {
    Path work = Built.scratch("upgrade");
    Archives.copy(Built.released(release).resolve("data"), work.resolve("data"));
    mast = new Mast(Built.folder(), Built.released(release), work, Mast.NOISY);
    mast.awaitFaulty(Mast.NOISY);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (mast != null) {
      mast.close();
    }
  }

  @Test
  void theJournalKeepsEveryEntryAndGoesOn() throws IOException {
    List<JsonObject> written = stored().journal();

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
        .containsAll(
            stored().alarms().stream().filter(a -> a.get("active").getAsBoolean()).toList())
        .anyMatch(alarm -> alarm.toString().contains("Kabel geprüft"));
    assertThat(status.getAsJsonArray("sensors").asList())
        .map(JsonElement::getAsJsonObject)
        .filteredOn(sensor -> sensor.get("outOfService").getAsBoolean())
        .map(sensor -> sensor.get("name").getAsString())
        .containsExactly(Mast.OUT_OF_SERVICE);
  }

  @Test
  void theFlagKeepsItsKindAndOnsetAndNothingIsSetAside() throws IOException {
    assertThat(Stored.flagsShown(mast.get("status"))).isNotEmpty().isEqualTo(stored().flags());
    assertThat(new Stored(mast.folder.resolve("data/mast")).setAside()).isEmpty();
    assertThat(mast.get("journal").toString()).doesNotContain("memory lost");
  }

  @Test
  void bothModelsAreListedAsTheyWereAndNoneIsLearnt() throws IOException {
    assertThat(mast.get("model").getAsJsonArray("versions").asList())
        .hasSize(2)
        .containsExactlyInAnyOrderElementsOf(stored().models());
  }

  @Test
  void theRoutesFieldsMetricsAndNodesAreAllThere() throws Exception {
    assertThat(LiveSurface.of(mast).lacking(released("live.txt"))).isEmpty();
  }

  @Test
  void theCommandsOptionsFieldsAndKeysAreAllThere() throws Exception {
    Path recording = mast.record(RECORDED_SECONDS);
    Facts present = CommandSurface.of(Built.folder(), recording, mast.released.resolve(MODEL));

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

  private static Stored stored() {
    return new Stored(mast.released.resolve("data/mast"));
  }

  private static List<String> released(String file) throws IOException {
    List<String> lines = Files.readAllLines(mast.released.resolve(file));
    assertThat(lines).as(file).isNotEmpty();
    return lines;
  }
}
