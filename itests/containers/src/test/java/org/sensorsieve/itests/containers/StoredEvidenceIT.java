package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.sensorsieve.itests.support.Needs;

/**
 * An upgrade keeps the evidence of a release: that of a monitor with vibration and slow tags, and
 * that of a nightly job. In each, sensors were flagged.
 */
@DisabledOnOs(OS.WINDOWS)
class StoredEvidenceIT {
  static final int SENSORS = 8;

  private static final String RELEASE = "a4da726";

  @Test
  void aMonitorGoesOnWithAllThatItStored() throws Exception {
    aMonitorGoesOn(
        Built.released(RELEASE).resolve("mixed"), SENSORS, Map.of("S01", "gain", "T1", "bias"));
  }

  @Test
  void theDemosMonitorGoesOnWithAllThatItStored() throws Exception {
    // It was killed before it had stored a trend of vibration.
    aMonitorGoesOn(Needs.released(RELEASE), 18, Map.of("T1", "bias"));
  }

  @Test
  void aNightlyJobGoesOnAndReportsEveryField() throws Exception {
    Path recorded = Built.released(RELEASE).resolve("mixed");
    Facts facts = new Facts();
    facts.addFields("check --json ", aNightlyJobGoesOn(recorded));

    assertThat(facts.lacking(Files.readAllLines(recorded.resolve("nightly.txt")))).isEmpty();
  }

  @Test
  void anotherNightlyJobGoesOn() throws Exception {
    aNightlyJobGoesOn(Needs.released(RELEASE));
  }

  private static void aMonitorGoesOn(Path recorded, int sensors, Map<String, String> trends)
      throws Exception {
    Stored before = new Stored(recorded.resolve("data/bridge"));
    Map<String, Stored.Flag> flags = before.flags();
    assertThat(flags).hasSize(2).containsKey("T3");
    List<JsonObject> journal = before.journal();
    Instant ended = Instant.parse(journal.get(journal.size() - 1).get("time").getAsString());
    Path work = Built.scratch("evidence");
    Archives.copy(recorded.resolve("data"), work.resolve("data"));

    try (MixedBridge bridge =
        new MixedBridge(
            Built.folder(),
            work,
            "sensors = " + sensors,
            "backlog = 0",
            "fault.sensor =",
            "drift.sensor =")) {
      for (var flag : flags.entrySet()) {
        bridge.inject(flag.getKey(), flag.getValue().kind());
      }
      // No flag can rise or fall by the new data, so each that shows is one that was stored.
      bridge.watch("off.delay = 1000", "on.delay = 1000");
      JsonObject status =
          Wait.until(
              "a verdict in each group",
              () -> bridge.get("status"),
              any -> isJudged(any, "S01") && isJudged(any, "T3"));

      assertStillRaised(Stored.flagsShown(status), flags);
      assertThat(Stored.objects(status, "alarms"))
          .map(StoredEvidenceIT::standing)
          .containsAll(before.alarms().stream().map(StoredEvidenceIT::standing).toList());
      assertThat(Stored.objects(bridge.get("model"), "versions"))
          .containsExactlyInAnyOrderElementsOf(before.models());
      for (var trend : trends.entrySet()) {
        assertThat(earliest(bridge, trend.getKey(), trend.getValue())).isBefore(ended);
      }
      List<JsonObject> entries = Stored.objects(bridge.get("journal"), "entries");
      journal.forEach(entry -> entry.remove("group"));
      assertThat(entries).containsAll(journal);
      assertThat(entries)
          .filteredOn(entry -> !journal.contains(entry))
          .map(entry -> entry.get("event").getAsString())
          .contains("monitoring")
          .doesNotContain("memory lost", "collection lost", "training", "misconfigured", "faulty");
      bridge.stop();
    }
    Stored after = new Stored(work.resolve("data/bridge"));
    assertThat(after.setAside()).isEmpty();
    assertStillRaised(after.flags(), flags);
  }

  /** New data may tell that a slow sensor's offset is a drift, as it does in the release itself. */
  private static void assertStillRaised(
      Map<String, Stored.Flag> now, Map<String, Stored.Flag> before) {
    assertThat(now).containsOnlyKeys(before.keySet());
    before.forEach(
        (sensor, flag) -> {
          assertThat(now.get(sensor).onset()).as(sensor).isEqualTo(flag.onset());
          assertThat(now.get(sensor).kind())
              .as(sensor)
              .isIn(flag.kind(), flag.kind().replace("offset", "drift"));
        });
  }

  /** Returns the report of the second night. */
  private static JsonObject aNightlyJobGoesOn(Path recorded) throws Exception {
    JsonObject group =
        Stored.objects(Stored.json(recorded.resolve("nightly.state")), "groups").get(0);
    JsonObject span = Stored.objects(named(group, "T3"), "faulty").get(0);
    double onset = Instant.parse(span.get("from").getAsString()).getEpochSecond();
    NightlyJob job = new NightlyJob(Built.folder(), recorded);
    job.restoreState();

    JsonObject idle = job.run();
    job.grow();
    JsonObject next = job.run();

    assertThat(idle.get("windows").getAsInt()).as("windows that were read again").isZero();
    assertThat(next.get("windows").getAsInt()).as("windows of the 500 new rows").isBetween(1, 50);
    for (JsonObject report : List.of(idle, next)) {
      assertThat(Stored.objects(report, "sensors"))
          .filteredOn(sensor -> sensor.get("status").getAsString().equals("faulty"))
          .containsExactly(named(report, "T3"));
      assertThat(named(report, "T3").get("onset").getAsDouble()).isEqualTo(onset);
      assertThat(named(report, "T3").get("kind")).isEqualTo(span.get("kind"));
      assertThat(Stored.objects(named(report, "T3"), "spans"))
          .map(each -> each.get("onset").getAsDouble())
          .containsExactly(onset);
    }
    assertThat(named(next, "T1").get("status").getAsString()).isEqualTo("ok");
    return next;
  }

  private static JsonObject named(JsonObject parent, String sensor) {
    return Stored.objects(parent, "sensors").stream()
        .filter(any -> any.get("name").getAsString().equals(sensor))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isJudged(JsonObject status, String sensor) {
    return !named(status, sensor).get("status").getAsString().equals("unknown");
  }

  private static List<Object> standing(JsonObject alarm) {
    return List.of(alarm.get("sensor"), alarm.get("active"), alarm.get("acknowledged"));
  }

  /** The time of the oldest point in a sensor's history. */
  private static Instant earliest(MixedBridge bridge, String sensor, String figure)
      throws IOException {
    JsonObject trend = bridge.get("sensor", sensor).getAsJsonObject("trend");
    assertThat(Stored.objects(trend, figure)).as(sensor + " " + figure).isNotEmpty();
    return Instant.parse(Stored.objects(trend, figure).get(0).get("time").getAsString());
  }
}
