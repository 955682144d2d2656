package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.data.ModelKind;

/**
 * Slow tags and mixed folders with the real engines. Source time is the test's, and its history
 * ends now.
 */
class SlowTagsTest extends RealRig {
  private static final long HOUR = TimeUnit.HOURS.toNanos(1);
  private static final long START =
      TimeUnit.SECONDS.toNanos(
          Instant.now()
              .truncatedTo(ChronoUnit.HOURS)
              .minus(Duration.ofHours(719))
              .getEpochSecond());
  private static final List<String> OTHERS = List.of("Setpoint", "Parts", "Beat");

  private final double[][] values = Works.rows(1600);
  private final List<MonitorStatus> shown = new CopyOnWriteArrayList<>();
  private long step = HOUR;
  private boolean onChange;
  private int row;

  @BeforeEach
  void addTheSlowEngine() {
    host.engines().add("", Services.engine(ModelKind.SLOW));
    host.sinks().add(shown::add);
    tags.clear();
    tags.addAll(Works.SENSORS);
    tags.addAll(OTHERS);
  }

  @Test
  void aMonthOfHistoryGivesVerdictsAtOnceThatLastUntilTheNextWindow() {
    commissionFromHistory();
    assertThat(monitor().assurances().get("T1").bias().orElseThrow().unit()).isEqualTo("°C");
    assertThat(monitor().models().get(0).note())
        .contains("28.5 days", "6 slow sensors", "every 1 h");
    assertThat(sensor("Parts").verdict().reason()).contains("a counter");
    assertThat(sensor("Beat").verdict().reason()).contains("a heartbeat");
    assertThat(sensor("Setpoint").verdict().reason()).contains("a setpoint", "known cause");

    shown.clear();
    feed().badQuality(tags.indexOf("Parts"), "Broken.", true);
    mute.addAll(OTHERS);
    for (int hour = 0; hour < 12; hour++) {
      pass(3600);
      live(1);
      awaitPasses();
    }
    awaitRow();
    assertThat(activeAlarms()).isEmpty();
    assertNeverUnknown(Works.SENSORS);

    distort(values[2], row, x -> x + 1.5);
    live(48);
    awaitRow();
    assertThat(activeAlarms()).containsExactly(alarm("T3"));
    assertThat(monitor().detail("T3").calibration().bias())
        .last()
        .matches(point -> point.measure().value() > 0.5);

    pass(3.1 * 3600);
    awaitState(MonitorState.LINK_LOST, "3 h");
  }

  @Test
  void verdictsAreBackAtOnceAfterAReconnectionOrARestartAndHistoryFillsTheOutage() {
    commissionFromHistory();
    feed().disconnected("The server went away");
    awaitState(MonitorState.LINK_LOST);
    feed().connected();
    awaitAllOk();

    monitors.remove("m");
    configure("model=");
    feed().sample(0, START + (row - 1) * step, values[0][row - 1]);
    awaitAllOk();
    assertThat(monitor().detail("T1").calibration().bias()).hasSize(3);

    feed().disconnected("The server went away");
    int lost = row;
    assertThat(feed().askPast(0)).hasValue(START + (lost - 1) * step);
    tags.forEach(tag -> feed().askPast(tags.indexOf(tag)));
    feed().connected();
    row += 47;
    live(1);
    awaitPasses();
    past(lost, row);
    awaitRow();
    assertThat(monitor().detail("T1").calibration().bias()).hasSize(7);
    assertThat(activeAlarms()).isEmpty();
  }

  @Test
  void aPolledSensorThatFallsSilentRaisesItsAlarmAndOldVerdictsAreNotShownAsFresh() {
    commissionFromHistory();
    mute.add("T2");
    live(5);
    pass(3601);
    await().untilAsserted(() -> assertThat(activeAlarms()).containsExactly(alarm("T2")));
    assertThat(sensor("T2").verdict().reason()).contains("3 h");

    monitors.remove("m");
    mute.clear();
    row += 200;
    shown.clear();
    configure("model=");
    synchronized (feed()) {
      live(1);
    }
    await().until(() -> monitor().status().lastDiagnosis().isPresent());
    assertThat(status("T1")).isEqualTo(Status.UNKNOWN);
    live(11);
    awaitAllOk();
  }

  @Test
  void
      tagsThatReportOnChangeHoldTheirValueOverARestartOfTheCollectionAndOneThatStaysStillIsStuck() {
    onChange = true;
    step = TimeUnit.SECONDS.toNanos(1);
    Arrays.stream(values).forEach(signal -> distort(signal, 0, x -> Math.rint(5 * x) / 5));
    Arrays.fill(values[3], 900, 1600, values[3][900]);
    configure("model=", "training.seconds=600");
    live(400);
    awaitMoving(
        () ->
            monitor()
                .status()
                .reason()
                .matches(".*6 slow sensors at 1 Hz: 6.\\d+ min of 10.6 min."));
    restart("model=", "training.seconds=600");
    live(260);
    awaitMoving(() -> monitor().status().state() == MonitorState.MONITORING);
    shown.clear();
    live(400);
    awaitMoving(() -> monitor().status().faultCount() > 0);
    assertThat(activeAlarms()).containsExactly(alarm("T4"));
    assertThat(sensor("T4").verdict().fault().orElseThrow().kind()).isEqualTo(FaultKind.STUCK);
    assertNeverUnknown(Works.SENSORS);
  }

  @Test
  void aSlowGroupJoinsWithoutDisturbingTheVibrationAndBothComeFromOneFile() throws IOException {
    tags.addAll(0, BRIDGE.sensors());
    double[][] bridge = healthy(8, 2);
    configure();
    judge(bridge, 1);
    configure("model=");
    live(100);
    awaitMoving(
        () -> monitor().status().reason().contains("Collecting healthy data from 6 slow sensors"));
    assertThat(status("T1")).isEqualTo(Status.UNKNOWN);

    shown.clear();
    replay(bridge, 3 * WINDOW / 2, true);
    live(400);
    awaitMoving(() -> status("T1") == Status.OK);
    replay(bridge, 2 * WINDOW, true);
    await().until(() -> rounds.size() == 2);
    assertThat(rounds.get(1).start()).isEqualTo(rounds.get(0).end());
    assertNeverUnknown(BRIDGE.sensors());
    assertThat(monitor().models()).extracting(StoredVersion::active).containsExactly(false, true);

    monitor().activate(1, "engineer");
    pass(20);
    awaitPasses();
    assertThat(monitor().models()).as("a rollback holds").hasSize(2);

    Path both = Files.copy(stored("models/v2.model"), directory.resolve("both.model"));
    configure("model=" + both, "stale.seconds=30");
    await().until(() -> monitor().models().size() == 3);
    awaitPasses();
    replay(bridge, 3 * WINDOW, true);
    await().until(() -> rounds.size() == 3 && status("T1") == Status.OK);
    awaitPasses();

    pass(31);
    await().untilAsserted(() -> assertThat(activeAlarms()).containsExactly(LINK));
    assertThat(status(BRIDGE.sensors().get(0))).isEqualTo(Status.UNKNOWN);
    assertThat(status("T1")).isEqualTo(Status.OK);
  }

  @Test
  void aProcessThatLeavesItsKnownRangeRaisesOnlyTheModelsAlarmUntilThatIsNormalToo() {
    commissionFromHistory();
    for (int s = 0; s < values.length; s++) {
      double warming = 6 * (1 + 0.2 * s);
      distort(values[s], row, x -> x + warming);
    }
    live(72);
    awaitRow();
    awaitState(MonitorState.MODEL_NO_LONGER_FITS, "outside those seen in training");
    assertThat(activeAlarms()).containsExactly(new AlarmState.Id(AlarmState.Subject.MODEL, ""));

    monitor().acceptAsNormal("engineer");
    awaitMoving(() -> monitor().models().size() == 2);
    awaitPasses();
    // The engine trusts conditions only once they have been known ones for some windows.
    live(60);
    awaitRow();
    awaitAllOk();
    await().untilAsserted(() -> assertThat(activeAlarms()).isEmpty());
  }

  @Test
  void aBriefExcursionRaisesNoAlarm() {
    commissionFromHistory();
    for (int s = 0; s < values.length; s++) {
      for (int i = row; i < row + 6; i++) {
        values[s][i] += 6 * (1 + 0.2 * s);
      }
    }
    live(120);
    awaitRow();
    awaitAllOk();
    assertThat(events())
        .doesNotContain("link lost", "model no longer fits")
        .noneMatch(event -> event.endsWith("faulty"));
  }

  @Test
  void aSourceClockThatIsSetBackIsFollowed() {
    commissionFromHistory();
    row -= 240;
    live(24);
    awaitMoving(
        () ->
            monitor()
                .status()
                .lastDiagnosis()
                .orElseThrow()
                .isBefore(Instant.EPOCH.plusNanos(START + (row + 1) * step)));
    awaitAllOk();
  }

  @Test
  void twoSensorsAreTooFewAndSaySo() {
    tags.removeAll(Works.SENSORS.subList(2, 6));
    configure("model=");
    live(500);
    awaitMoving(() -> monitor().status().reason().contains("too few others"));
    assertThat(monitor().status().sensors())
        .allMatch(sensor -> sensor.verdict().status() == Status.UNKNOWN);
    assertThat(monitor().models()).isEmpty();
  }

  @Test
  void slowlySampledTagsThatSwingAreVibration() {
    step = TimeUnit.SECONDS.toNanos(1);
    Arrays.stream(values)
        .forEach(signal -> Arrays.setAll(signal, i -> signal[i] + 5 * Math.sin(i)));
    configure("model=");
    live(300);
    awaitMoving(
        () -> {
          live(10);
          return monitor().status().reason().matches(".* 6 sensors at 1 Hz.* of 4096 s.");
        });
  }

  @Test
  void theKeysNameAKnownCauseAndOverrideTheKind() {
    step = TimeUnit.MILLISECONDS.toNanos(100);
    configure("model=", "kind=slow", "inputs=t1", "training.seconds=50");
    live(600);
    awaitMoving(() -> monitor().status().state() == MonitorState.MONITORING);
    assertThat(sensor("T1").verdict().reason()).contains("known cause");
    assertThat(status("T2")).isEqualTo(Status.OK);

    configure("model=", "kind=slow", "inputs=Wind");
    await()
        .untilAsserted(
            () ->
                assertThat(monitor().warnings()).singleElement().asString().contains("\"inputs\""));
    configure("model=", "kind=vibration");
    awaitState(MonitorState.MISCONFIGURED, "\"kind\"");
  }

  @Test
  void aSlowSensorThatTrainingLeftOutComesBackWithFreshRows() {
    commissionFromHistory();
    monitor().setOutOfService("T2", true, "engineer");
    monitor().retrain("engineer");
    awaitMoving(() -> monitor().retraining().isEmpty());
    monitor().activate(2, "engineer");
    monitor().setOutOfService("T2", false, "engineer");
    awaitMoving(() -> sensor("T2").verdict().reason().contains("mark it as replaced"));

    monitor().replaced("T2", "technician");
    awaitMoving(() -> monitor().retraining().orElseThrow().contains("slow sensors"));
    awaitMoving(
        () -> {
          live(Math.min(48, values[0].length - row));
          return monitor().retraining().isEmpty();
        });
    assertThat(monitor().training().orElseThrow().message()).startsWith("Version 3 is in use.");
    assertThat(monitor().model().orElseThrow().sensors()).contains("T2");
  }

  @Test
  void retrainingAndRecordingTakeSlowTagsFromTheirLogs() throws IOException {
    commissionFromHistory();
    monitor().retrain("engineer");
    awaitMoving(() -> monitor().retraining().isEmpty());
    assertThat(monitor().models()).extracting(StoredVersion::active).containsExactly(true, false);
    monitor().acceptAsNormal("engineer");
    awaitMoving(() -> monitor().retraining().isEmpty());
    assertThat(monitor().models())
        .extracting(StoredVersion::active)
        .containsExactly(false, false, true);

    Path file = directory.resolve("recorded.csv");
    monitor().record(file, Duration.ofHours(5), "engineer");
    awaitPasses();
    live(10);
    awaitMoving(() -> events().contains("recorded"));
    assertThat(Files.readAllLines(file))
        .hasSize(6)
        .last()
        .asString()
        .contains(values[0][723] + ",");
  }

  private void commissionFromHistory() {
    configure("model=", "stale.seconds=10");
    tags.forEach(tag -> feed().askPast(tags.indexOf(tag)));
    feed().unit(0, "°C");
    row = 720;
    past(0, row);
    awaitMoving(
        () ->
            monitor()
                .status()
                .lastDiagnosis()
                .equals(Optional.of(Instant.EPOCH.plusNanos(START + row * step))));
    awaitAllOk();
  }

  private double value(String tag, int at) {
    return switch (tag) {
      case "Setpoint" -> Works.setpoint(at);
      case "Parts" -> at * 3 % 500;
      case "Beat" -> at % 2;
      default -> values[Works.SENSORS.indexOf(tag)][at];
    };
  }

  private void past(int from, int to) {
    for (String tag : tags) {
      feed()
          .past(
              tags.indexOf(tag),
              LongStream.range(from, to).map(at -> START + at * step).toArray(),
              IntStream.range(from, to).mapToDouble(at -> value(tag, at)).toArray());
    }
  }

  private void live(int rows) {
    Feed feed = feed();
    for (int end = row + rows; row < end; row++) {
      for (String tag : tags) {
        boolean slow = Works.SENSORS.contains(tag) || OTHERS.contains(tag);
        if (slow
            && !mute.contains(tag)
            && !(onChange && row > 0 && value(tag, row) == value(tag, row - 1))) {
          feed.sample(tags.indexOf(tag), START + row * step, value(tag, row));
        }
      }
    }
  }

  private void awaitRow() {
    Instant end = Instant.EPOCH.plusNanos(START + row * step);
    await().untilAsserted(() -> assertThat(monitor().status().lastDiagnosis()).contains(end));
  }

  private void awaitAllOk() {
    await()
        .untilAsserted(
            () ->
                assertThat(Works.SENSORS.stream().map(tag -> sensor(tag).verdict()))
                    .allMatch(verdict -> verdict.status() == Status.OK));
  }

  private void assertNeverUnknown(List<String> names) {
    assertThat(
            shown.stream()
                .flatMap(status -> status.sensors().stream())
                .map(SensorStatus::verdict)
                .filter(verdict -> names.contains(verdict.sensor())))
        .isNotEmpty()
        .filteredOn(verdict -> verdict.status() == Status.UNKNOWN)
        .isEmpty();
  }
}
