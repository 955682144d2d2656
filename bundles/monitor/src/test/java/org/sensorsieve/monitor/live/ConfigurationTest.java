package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.monitor.config.MonitorSettings;
import org.sensorsieve.monitor.host.SharedServices;

class ConfigurationTest extends Rig {
  @ParameterizedTest
  @CsvSource({
    "on.delay=soon, on.delay",
    "on.delay=1.5, on.delay",
    "stratgy=cgt, stratgy",
    "mode=fast, mode",
    "gain.tolerance=5, gain.tolerance",
    "stale.seconds=NaN, stale.seconds",
    "window.seconds=0.5, window.seconds",
    "model=nowhere.model, nowhere.model",
    "strategy.odd=1, strategy.odd",
    "test.wrong=1, test.wrong"
  })
  void aWrongKeyIsNamedAndMendingItKeepsTheFlag(String wrong, String named) {
    configure();
    flag("b");
    configure(wrong);
    awaitState(MonitorState.MISCONFIGURED, named);
    assertThat(status("a")).isEqualTo(Status.UNKNOWN);
    assertThat(activeAlarms()).containsExactly(alarm("b"));

    configure();
    awaitState(MonitorState.WAITING);
    judge(1);
    assertThat(status("b")).isEqualTo(Status.FAULTY);
  }

  @Test
  void aChangeOfStrategyKeepsTheFlagAndTheSubscription() {
    configure();
    flag("b");
    Feed before = feed();
    configure("strategy=cgt");
    await().until(() -> engine.strategies.contains("cgt"));
    judge(1);
    assertThat(feed()).isSameAs(before);
    assertThat(events())
        .containsExactly("started", "model activated", "b suspect", "monitoring", "b faulty");
  }

  @Test
  void aStrategyThatNeverComesIsAWrongNameUntilItDoes() {
    configure("strategy=mine");
    awaitState(MonitorState.WAITING, "\"mine\"");
    pass(11);
    awaitState(MonitorState.MISCONFIGURED, "\"strategy\"", "cgt, joint");
    host.strategies().add("mine", strategy("mine"));
    judge(1);
    assertThat(engine.strategies).containsExactly("mine");
  }

  @Test
  void verdictsAreUnknownWhileAServiceIsAway() {
    configure();
    flag("b");
    host.engines().remove(engine);
    awaitState(MonitorState.WAITING, "services");
    assertThat(sensor("b").lastKnown().orElseThrow().status()).isEqualTo(Status.FAULTY);
    host.sources().remove(source);
    await().until(feeds::isEmpty);
    host.engines().add("", engine);
    host.sources().add("test", source);
    judge(1);
    assertThat(status("b")).isEqualTo(Status.FAULTY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"M", "../m", "a/b", ".."})
  void aTakenOrUnsafeNameHarmsNoOtherMonitor(String name) {
    configure();
    monitors.put("other", Map.of("name", name, "source", "test"));
    judge(1);
    await()
        .untilAsserted(
            () -> assertThat(controls.get("misnamed-1").status().reason()).contains("\"name\""));
    assertThat(directory.resolve("data").toFile().list()).containsExactly("m");
  }

  @Test
  void aNameThatComesFreeGoesToTheMonitorThatWaitsForIt() {
    configure();
    monitors.put("renamed file", Map.of("name", "m", "source", "test"));
    monitors.remove("m");
    assertThat(controls).containsOnlyKeys("m");
    judge(1);
  }

  @Test
  void aNewerStoredFormatIsRefusedAndLeftAlone() throws IOException {
    Path state = Files.createDirectories(directory.resolve("data/m")).resolve("state.json");
    Files.writeString(state, "{\"format\":\"sensorsieve-state\",\"version\":9}");
    configure();
    awaitState(MonitorState.MISCONFIGURED, "format version 9");
    assertThat(state).content().contains("9}");
  }

  @Test
  void aWrongKeyOfTheRuntimeIsAWarning() {
    configure();
    monitors.configure(Map.of("cpu.cores", "many"));
    judge(1);
    assertThat(monitor().warnings()).singleElement().asString().contains("cpu.cores");
  }

  @Test
  void slowerDataIsRefusedWithBothRates() {
    rate = 50;
    configure();
    send(1000);
    awaitState(MonitorState.MISCONFIGURED, "50 Hz", "100 Hz");
    assertThat(engine.judged).isEmpty();
  }

  @Test
  void fasterDataIsJudgedAtTheModelsRate() {
    rate = 250;
    configure();
    send(1200);
    awaitState(MonitorState.MONITORING);
    assertThat(engine.judged.get(0).rate()).isEqualTo(100);
  }

  @Test
  void theDefaultsAreThoseOfTheCommandLine() {
    assertThat(MonitorSettings.parse(Map.of()).pipeline())
        .usingRecursiveComparison()
        .ignoringFields("workers")
        .isEqualTo(PipelineOptions.defaults());
  }

  @Test
  void theGainToleranceReachesThePipelineAndTheOutputs() {
    configure("gain.tolerance=0.02");
    judge(1);
    assertThat(engine.tolerance).isEqualTo(0.02);
    assertThat(monitor().gainTolerance()).isEqualTo(0.02);
  }

  @Test
  void aSourceThatStartsLateAndStopsEarlyIsNotJournalled() {
    host.sources().remove(source);
    configure("stale.seconds=5");
    awaitState(MonitorState.WAITING, "not running");
    pass(6);
    awaitState(MonitorState.MISCONFIGURED, "not running");
    host.sources().add("test", source);
    judge(1);
    host.sources().remove(source);
    awaitState(MonitorState.WAITING, "not running");
    MonitorControl stopped = monitor();
    monitors.remove("m");
    assertThat(stopped.journal(99))
        .extracting(JournalRecord::event)
        .containsExactly("stopped", "monitoring", "model activated", "started");
  }

  @Test
  void aSourceThatStaysAwayIsJournalled() {
    configure();
    judge(1);
    host.sources().remove(source);
    awaitState(MonitorState.WAITING, "not running");
    pass(31);
    await()
        .untilAsserted(
            () ->
                assertThat(monitor().journal(9))
                    .anyMatch(entry -> entry.detail().contains("not running")));
  }

  @Test
  void aSecondContainerLeavesTheFolderAloneUntilItIsFree() throws IOException {
    configure();
    flag("b");
    List<MonitorControl> rivals = new CopyOnWriteArrayList<>();
    String journal = Files.readString(stored("journal/000000000001.jsonl"));
    try (SharedServices services = SharedServices.empty(host.time());
        Monitors second =
            new Monitors(
                services,
                rival -> {
                  rivals.add(rival);
                  return () -> rivals.remove(rival);
                },
                Map.of("data.directory", directory.resolve("data").toString()))) {
      second.put("m", Map.of("name", "m"));
      await()
          .untilAsserted(
              () ->
                  assertThat(rivals.get(0).status().reason())
                      .contains("Standby", "data.directory"));
      assertThat(rivals.get(0).status().state()).isEqualTo(MonitorState.WAITING);
      assertThat(rivals.get(0).standby()).isTrue();
      assertThat(monitor().standby()).isFalse();
      assertThat(stored("journal/000000000001.jsonl")).hasContent(journal);

      monitors.remove("m");
      pass(6);
      await()
          .until(
              () ->
                  rivals.stream()
                      .anyMatch(rival -> rival.alarms().stream().anyMatch(AlarmState::active)));
    }
  }
}
