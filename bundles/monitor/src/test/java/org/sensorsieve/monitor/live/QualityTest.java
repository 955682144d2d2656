package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;

class QualityTest extends Rig {
  private static final String FAILED =
      "The server reports Bad_SensorFailure: the sensor has failed.";
  private static final String UNREACHED = "The server reports Bad_NoCommunication.";

  @BeforeEach
  void start() {
    configure("stale.seconds=3", "lateness.seconds=0.5");
    judge(1);
  }

  @Test
  void aFailureThatTheDeviceReportsOnceIsAFaultUntilTheSensorIsJudgedAgain() {
    feed().badQuality(2, FAILED, true);
    mute.add("c");
    flowUntil(() -> status("c") == Status.FAULTY);
    assertThat(sensor("c").verdict().reason()).isEqualTo(FAILED);
    assertThat(sensor("c").verdict().fault())
        .contains(new Fault(FaultKind.DROPOUT, 1, Instant.ofEpochMilli(3990)));
    assertThat(activeAlarms()).containsExactly(alarm("c"));

    feed().goodQuality(2);
    mute.clear();
    flowUntil(() -> status("c") == Status.OK);
    assertThat(activeAlarms()).isEmpty();
  }

  @Test
  void aSensorThatStaysBadRaisesItsAlarmWithTheServersReasonAndNoFlag() {
    feed().badQuality(2, UNREACHED, false);
    levels.put("c", Double.NaN);
    flowUntil(() -> !activeAlarms().isEmpty());
    assertThat(sensor("c").verdict()).isEqualTo(Verdict.unknown("c", UNREACHED));
    assertThat(monitor().alarms().get(2).message()).contains(UNREACHED);
    monitor().acknowledge(alarm("c"), "operator", "");

    feed().badQuality(2, FAILED, true);
    await().until(() -> status("c") == Status.FAULTY);
    assertThat(monitor().alarms().get(2).acknowledged()).isFalse();
  }

  @Test
  void aSensorThatMissesWindowAfterWindowRaisesItsAlarmThoughItIsNeverSilentForLong() {
    for (int window = 0; window < 3; window++) {
      assertThat(activeAlarms()).isEmpty();
      levels.put("c", Double.NaN);
      send(200);
      levels.clear();
      send(200);
      judge(0);
    }
    assertThat(activeAlarms()).containsExactly(alarm("c"));
  }

  @Test
  void whenAllAreBadThereIsOneAlarmAndAStateThatSaysSo() {
    for (String sensor : SENSORS) {
      feed().badQuality(SENSORS.indexOf(sensor), FAILED, true);
      levels.put(sensor, Double.NaN);
    }
    flowUntil(() -> !activeAlarms().isEmpty());
    awaitState(MonitorState.LINK_LOST, "6 of 6 sensors", FAILED);
    assertThat(activeAlarms()).containsExactly(LINK);

    levels.clear();
    flowUntil(() -> monitor().status().state() == MonitorState.MONITORING);
    assertThat(activeAlarms()).isEmpty();
    assertThat(events()).noneMatch(event -> event.contains("faulty") || event.contains("watched"));
  }

  @Test
  void dataOnWhichNoSensorCanBeJudgedIsNoBetterThanNone() {
    SENSORS.forEach(sensor -> levels.put(sensor, FakeEngine.FROZEN));
    judge(1);
    awaitState(MonitorState.WAITING, "frozen");
    judge(2);
    awaitState(MonitorState.LINK_LOST, "frozen");
    assertThat(activeAlarms()).containsExactly(LINK);
    levels.clear();
    judge(1);
    assertThat(activeAlarms()).isEmpty();
    assertThat(status("a")).isEqualTo(Status.OK);
  }

  @Test
  void aSilentTagThatIsNotInTheModelRaisesNoAlarmUnlessItsDeviceFails() {
    tags.add("setpoint");
    restart("stale.seconds=3", "lateness.seconds=0.5");
    long end = sample + 800;
    flowUntil(() -> sample > end && status("a") == Status.OK);
    assertThat(activeAlarms()).isEmpty();

    feed().badQuality(6, FAILED, true);
    await().until(() -> status("setpoint") == Status.FAULTY);
    feed().goodQuality(6);
    flowUntil(() -> activeAlarms().isEmpty());
  }

  @Test
  void aWarningGoesWithItsCause() {
    feed().warn("queue", "The queue is 2.");
    feed().warn("queue", "The queue is 3.");
    monitor().warn("write", "The flag cannot be written.");
    assertThat(monitor().warnings())
        .containsExactlyInAnyOrder("The queue is 3.", "The flag cannot be written.");
    feed().withdraw("queue");
    monitor().withdraw("write");
    assertThat(monitor().warnings()).isEmpty();

    feed().warn("Of no topic.");
    host.sources().remove(source);
    await().until(() -> monitor().warnings().isEmpty());
  }

  @Test
  void aFailedSensorGetsNoFurtherEntryFromAnOutageOrAStop() {
    feed().badQuality(2, FAILED, true);
    mute.add("c");
    long end = sample + 1000;
    flowUntil(() -> sample > end && status("c") == Status.FAULTY);
    feed().disconnected("The server went away");
    awaitState(MonitorState.LINK_LOST);
    feed().connected();
    flowUntil(() -> status("a") == Status.OK);
    host.sources().remove(source);
    awaitState(MonitorState.WAITING, "not running");
    assertThat(monitor().journal("c", 1).get(0).event()).isEqualTo("faulty");
  }
}
