package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.monitor.config.Settings;

class ConfigurationTest extends Rig {
  @ParameterizedTest
  @CsvSource({
    "on.delay=soon, on.delay",
    "on.delay=1.5, on.delay",
    "stratgy=cgt, stratgy",
    "mode=fast, mode",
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
    assertThat(Settings.parse(Map.of()).pipeline())
        .usingRecursiveComparison()
        .ignoringFields("workers")
        .isEqualTo(PipelineOptions.defaults());
  }
}
