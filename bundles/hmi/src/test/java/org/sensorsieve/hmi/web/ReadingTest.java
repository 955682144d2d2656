package org.sensorsieve.hmi.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.hmi.FakeMonitor;

class ReadingTest {
  private final FakeMonitor bridge =
      new FakeMonitor("bridge", List.of("S1", "Deck/Ö 2%", "S3"))
          .set("S1", Status.FAULTY)
          .set("S3", Status.UNKNOWN);
  private PageServer server;
  private Visitor visitor;

  @BeforeEach
  void start() throws Exception {
    server = new PageServer(Map.of(), bridge);
    visitor = new Visitor(server);
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
  }

  @Test
  void thePageComesWithAPolicyThatAllowsOnlyItsOwnFiles() {
    HttpResponse<String> page = visitor.get("");

    assertThat(page.body()).contains("live.js");
    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    assertThat(visitor.get("preact.module.js").headers().firstValue("Content-Type").orElseThrow())
        .startsWith("text/javascript");
  }

  @Test
  void aScreenedOkIsCountedAndMarkedAndRulesNothingOut() {
    bridge.set("S3", Status.OK).screen("S3");

    assertThat(visitor.json("monitors").toString()).contains("\"screened\":1");
    assertThat(visitor.json("status?monitor=bridge").getAsJsonArray("sensors").asList())
        .map(sensor -> sensor.getAsJsonObject().get("witnessed").getAsBoolean())
        .containsExactly(true, true, false);
    assertThat(visitor.json("calibration?monitor=bridge").getAsJsonArray("sensors").asList())
        .map(sensor -> sensor.getAsJsonObject().get("ruledOut").toString())
        .containsExactly("{}", "{\"noise\":0.1,\"gain\":0.04,\"lag\":0.25}", "{}");
  }

  @Test
  void aSensorWhoseGainIsOffFollowsTheFlaggedInTheExportAndHasItsTrend() {
    bridge.gain("S3", 0.9);

    var rows = visitor.get("api/v1/calibration.csv?monitor=bridge").body().lines().toList();
    assertThat(rows.get(1)).startsWith("\"S1\",\"repair\",\"faulty\"");
    assertThat(rows.get(2)).startsWith("\"S3\",\"watch\"");
    JsonObject sensor = visitor.json("sensor?monitor=bridge&sensor=S3");
    assertThat(sensor.get("gain")).hasToString("{\"value\":0.9,\"margin\":0.008}");
    assertThat(sensor.getAsJsonObject("trend").getAsJsonArray("gain").asList())
        .last()
        .hasToString("{\"value\":0.9,\"margin\":0.008,\"time\":\"" + FakeMonitor.TIME + "\"}");
  }

  @Test
  void theStructureHasTheModesOfOneZoneAndWhatIsFollowed() {
    assertThat(visitor.json("structure?monitor=bridge").toString())
        .contains("\"followed\":0.07", "{\"commissioned\":2.5,\"frequency\":2.675,");
    assertThat(visitor.json("structure?monitor=bridge&zone=1").getAsJsonArray("modes")).isEmpty();
    assertThat(visitor.get("api/v1/structure?monitor=bridge&zone=x").statusCode()).isEqualTo(400);
  }

  @Test
  void withoutASimulatedPlantTheDemosListsAreEmpty() {
    assertThat(visitor.json("demo")).hasToString("{\"kinds\":[],\"injected\":[]}");
  }

  @Test
  void theAddressWithoutItsSlashLeadsToThePage() {
    assertThat(visitor.get("/sensorsieve").headers().firstValue("Location"))
        .hasValue("/sensorsieve/");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Assets.class", "missing.js", "view/page.css", "api/v2/status"})
  void nothingButThePagesFilesIsServed(String path) {
    assertThat(visitor.get(path).statusCode()).isEqualTo(404);
  }

  @Test
  void theAlarmsOfAllMonitorsAreOneListWithThoseThatWaitFirst() throws Exception {
    FakeMonitor seen = new FakeMonitor("a", List.of("S1", "S2")).set("S1", Status.FAULTY);
    seen.acknowledge(new AlarmState.Id(AlarmState.Subject.SENSOR, "S1"), "ann", "");
    try (PageServer two =
        new PageServer(Map.of(), seen, new FakeMonitor("b", List.of("S1")).loseLink())) {
      Visitor reader = new Visitor(two);
      assertThat(reader.json("alarms").getAsJsonArray("alarms"))
          .map(alarm -> alarm.getAsJsonObject().get("monitor").getAsString())
          .containsExactly("b", "a");
      assertThat(reader.json("monitors").getAsJsonArray("monitors").get(0).toString())
          .contains("\"openAlarms\":1", "\"unacknowledged\":0");
    }
  }

  @Test
  void theStatusHasEachVerdictAndOnlyTheAlarmsThatStand() {
    JsonObject status = visitor.json("status?monitor=bridge");

    assertThat(status.get("counts"))
        .hasToString("{\"ok\":1,\"suspect\":0,\"faulty\":1,\"unknown\":1}");
    assertThat(status.getAsJsonArray("sensors").get(0).getAsJsonObject().get("fault"))
        .hasToString(
            "{\"kind\":\"spike\",\"size\":6.2,\"sizeUnit\":\"sigma\",\"sizeInUnit\":null,\"sign\":0,\"unit\":null,\"onset\":\"2026-03-01T11:59:20Z\"}");
    assertThat(status.getAsJsonArray("alarms")).hasSize(1);
  }

  @Test
  void aSensorWithoutEvidenceHasNoProbability() {
    assertThat(visitor.json("sensor?monitor=bridge&sensor=S3").get("probability").isJsonNull())
        .isTrue();
  }

  @Test
  void aSensorIsFoundWhateverItsNameHolds() {
    assertThat(
            visitor
                .json("sensor?monitor=bridge&sensor=Deck%2F%C3%96+2%25")
                .get("name")
                .getAsString())
        .isEqualTo("Deck/Ö 2%");
  }

  @Test
  void anUnchangedStatusIsNotSentAgain() {
    String route = "api/v1/status?monitor=bridge";
    visitor.headers.put(
        "If-None-Match", visitor.get(route).headers().firstValue("ETag").orElseThrow());

    assertThat(visitor.get(route).statusCode()).isEqualTo(304);
    bridge.set("S3", Status.OK);
    assertThat(visitor.get(route).statusCode()).isEqualTo(200);
  }

  @Test
  void theJournalCanBeCutToOneSensorAndToALength() {
    assertThat(visitor.json("journal?monitor=bridge&limit=1").toString())
        .contains("S3")
        .doesNotContain("S1");
    assertThat(visitor.json("journal?monitor=bridge&limit=1&sensor=S1").toString())
        .contains("S1")
        .doesNotContain("S3");
  }

  @ParameterizedTest
  @CsvSource({
    "status, 400, Name the monitor",
    "status?monitor=tower, 404, tower",
    "status?monitor=%FF, 400, UTF-8",
    "sensor?monitor=bridge&sensor=S9, 404, S9",
    "journal?monitor=bridge&limit=0, 400, from 1 to 100000",
    "journal.csv?monitor=bridge&limit=99999999999, 400, from 1 to 100000",
    "retrain?monitor=bridge, 405, POST"
  })
  void aWrongRequestIsToldWhatIsWrong(String route, int status, String words) {
    HttpResponse<String> response = visitor.get("api/v1/" + route);

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(response.body()).contains(words);
  }

  @Test
  void aMonitorThatStopsIsGoneAndThePageStays() {
    server.servlet.removeMonitor(bridge);

    assertThat(visitor.json("monitors").getAsJsonArray("monitors")).isEmpty();
    assertThat(visitor.get("metrics").body()).contains("\nsensorsieve_monitors 0\n");
  }

  @Test
  void thereIsNoUserUnlessOneIsConfigured() {
    HttpResponse<String> response = visitor.logIn("demo", "demo");

    assertThat(response.statusCode()).isEqualTo(403);
    assertThat(response.body()).contains("users.file");
  }
}
