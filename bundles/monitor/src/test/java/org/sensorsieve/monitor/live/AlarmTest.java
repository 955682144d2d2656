package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.monitor.store.JournalStore;

class AlarmStateTest extends Rig {
  @BeforeEach
  void start() {
    configure();
  }

  @Test
  void aFlagIsOnDiskBeforeASinkHearsOfIt() {
    List<String> onDisk = new CopyOnWriteArrayList<>();
    host.sinks()
        .add(
            status -> {
              if (status.faultCount() > 0) {
                onDisk.add(
                    JournalStore.open(directory.resolve("data/m")).newest(1).get(0).detail());
              }
            });
    flag("b");
    await().untilAsserted(() -> assertThat(onDisk).startsWith("offset: Too high."));
    assertThat(sensor("b").estimate()).hasValue(7);
    assertThat(monitor().detail("b").history()).hasSize(2);
    assertThat(monitor().detail("b").pools().get(0).sensors()).containsExactly("a", "b");
  }

  @Test
  void flagsAcknowledgementsAndOutOfServiceSurviveARestart() {
    flag("b");
    monitor().acknowledge(alarm("b"), "operator", "seen");
    monitor().setOutOfService("f", true, "operator");
    List<AlarmState> before = monitor().alarms().stream().filter(AlarmState::active).toList();
    monitors.remove("m");
    configure();
    assertThat(status("b")).isEqualTo(Status.UNKNOWN);
    judge(1);
    assertThat(status("b")).isEqualTo(Status.FAULTY);
    assertThat(monitor().alarms()).containsAll(before);
    assertThat(sensor("f").outOfService()).isTrue();
    assertThat(events())
        .endsWith("b acknowledged", "f out of service", "stopped", "started", "monitoring");
  }

  @Test
  void anAlarmThatHasRisenAgainIsNotAcknowledgedUnseenNorAreTheOthersWithIt() {
    flag("b");
    flag("c");
    List<AlarmState.Occurrence> shown = waiting();
    levels.remove("b");
    judge(1);
    assertThat(waiting()).isEqualTo(shown);
    flag("b");
    assertThatThrownBy(
            () -> monitor().acknowledgeShown(List.of(shown.get(1), shown.get(0)), "ann", ""))
        .hasMessageContaining("b has risen again");
    List<AlarmState.Occurrence> newer = waiting();
    assertThat(newer).hasSize(2);
    monitor().shelve(alarm("c"), Optional.empty(), "ann");
    restart();
    assertThat(monitor().acknowledgeShown(newer, "ann", "")).isEmpty();
    assertThat(waiting()).isEmpty();
  }

  @Test
  void aSecondUsersCommentIsKeptAndARepeatedOneIsNot() {
    flag("b");
    List<AlarmState.Occurrence> shown = waiting();
    monitor().acknowledgeShown(shown, "day", "Cable");
    monitor().acknowledgeShown(shown, "day", "Cable");
    assertThat(monitor().acknowledgeShown(shown, "night", "Mount"))
        .extracting(AlarmState::user)
        .containsExactly("day");
    assertThat(events()).endsWith("b acknowledged", "b commented");
    assertThat(monitor().journal(1).get(0))
        .extracting("user", "detail")
        .containsExactly("night", "Mount");
  }

  @Test
  void aChangeOfKindIsJournalledOnceAndTheAlarmFollowsWithoutRisingAgain() {
    flag("b");
    monitor().acknowledgeShown(waiting(), "ann", "");
    engine.kind = FaultKind.STUCK;
    judge(3);
    assertThat(events()).endsWith("b acknowledged", "b kind changed");
    assertThat(monitor().journal(1).get(0).detail()).startsWith("From offset to stuck, since ");
    assertThat(monitor().alarms().get(1).message()).startsWith("stuck");
    assertThat(waiting()).isEmpty();
  }

  private List<AlarmState.Occurrence> waiting() {
    return monitor().alarms().stream()
        .filter(AlarmState::waits)
        .map(AlarmState::occurrence)
        .toList();
  }

  @Test
  void aSensorOutOfServiceHasNoAlarmAndIsJudgedAnewOnItsReturn() {
    flag("b");
    monitor().setOutOfService("b", true, "operator");
    judge(2);
    assertThat(activeAlarms()).isEmpty();
    levels.clear();
    monitor().setOutOfService("b", false, "operator");
    assertThat(status("b")).isEqualTo(Status.UNKNOWN);
    judge(1);
    assertThat(status("b")).isEqualTo(Status.OK);
  }

  @Test
  void shelvingEndsWhenTheAlarmClearsOrItsTimeIsUp() {
    flag("b");
    monitor().shelve(alarm("b"), Optional.empty(), "operator");
    monitor().shelve(alarm("c"), Optional.of(Instant.now().plusSeconds(2)), "operator");
    assertThat(monitor().alarms().get(1).shelved()).isTrue();
    levels.clear();
    judge(1);
    await().untilAsserted(() -> assertThat(monitor().alarms()).noneMatch(AlarmState::shelved));
    assertThat(monitor().alarms().get(1).acknowledged()).isFalse();
  }

  @Test
  void requestsThatMakeNoSenseAreRefused() {
    judge(1);
    assertThatThrownBy(() -> monitor().acknowledge(alarm("a"), "u", ""))
        .hasMessageContaining("needs no acknowledgement");
    assertThatThrownBy(() -> monitor().setOutOfService("z", true, "u"))
        .hasMessageContaining("no sensor \"z\"");
    assertThatThrownBy(() -> monitor().shelve(alarm("a"), Optional.of(Instant.EPOCH), "u"))
        .hasMessageContaining("future");
    assertThatThrownBy(() -> monitor().activate(5, "u")).hasMessageContaining("versions are: 1");
  }

  @Test
  void faultsWithOneCauseAreOneEntry() {
    levels.putAll(Map.of("a", 99.0, "b", 99.0, "c", 99.0));
    flag("d");
    assertThat(events())
        .containsExactly("started", "model activated", "suspect", "monitoring", "common fault");
    assertThat(monitor().journal(1).get(0).detail()).contains("a, b, c, d");
    assertThat(activeAlarms()).containsExactly(new AlarmState.Id(AlarmState.Subject.SENSOR, "a"));
    assertThat(monitor().status().faultCount()).isEqualTo(4);
    assertThat(monitor().alarms())
        .filteredOn(AlarmState::active)
        .singleElement()
        .satisfies(alarm -> assertThat(alarm.message()).contains("4 sensors", "a, b, c, d"));
    // The alarm passes to one that is still flagged, and each has its own once the cause falls
    // apart.
    monitor().setOutOfService("a", true, "ann");
    assertThat(monitor().commonFaults())
        .singleElement()
        .extracting("sensors")
        .isEqualTo(List.of("b", "c", "d"));
    judge(1);
    assertThat(activeAlarms()).containsExactly(new AlarmState.Id(AlarmState.Subject.SENSOR, "b"));
    monitor().setOutOfService("b", true, "ann");
    judge(1);
    assertThat(activeAlarms()).hasSize(2);
  }

  @Test
  void sensorsThatAreStillJudgedKeepTheirVerdictsUnderTheModelsAlarm() {
    engine.misfit = Optional.of("The structure has changed.");
    levels.put("b", FakeEngine.FROZEN);
    judge(1);
    awaitState(MonitorState.MODEL_NO_LONGER_FITS, "The structure has changed.");
    assertThat(status("a")).isEqualTo(Status.OK);
    assertThat(status("b")).isEqualTo(Status.UNKNOWN);
    assertThat(activeAlarms()).containsExactly(new AlarmState.Id(AlarmState.Subject.MODEL, ""));
  }

  @Test
  void aSinkThatHangsOrThrowsHoldsUpNobody() {
    CountDownLatch never = new CountDownLatch(1);
    List<MonitorStatus> heard = new CopyOnWriteArrayList<>();
    host.sinks()
        .add(
            status -> {
              try {
                never.await();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    host.sinks()
        .add(
            status -> {
              throw new AssertionError("broken sink");
            });
    host.sinks().add(heard::add);
    judge(40);
    await()
        .untilAsserted(
            () ->
                assertThat(monitor().warnings())
                    .anyMatch(w -> w.contains("too slow"))
                    .anyMatch(w -> w.contains("broken sink")));
    monitors.remove("m");
    await()
        .untilAsserted(
            () -> assertThat(heard.get(heard.size() - 1).state()).isEqualTo(MonitorState.STOPPED));
  }

  @Test
  void recordsLiveDataToANewFile() throws IOException {
    judge(1);
    Path file = directory.resolve("live.csv");
    monitor().record(file, Duration.ofSeconds(2), "operator");
    levels.put("b", Double.NaN);
    judge(1);
    assertThat(Files.readAllLines(file))
        .hasSize(201)
        .startsWith("time,a,b,c,d,e,f", "1970-01-01T00:00:04Z,1.0,,1.0,1.0,1.0,1.0");
    assertThatThrownBy(() -> monitor().record(file, Duration.ofSeconds(2), "u"))
        .hasMessageContaining("exists already");
  }
}
