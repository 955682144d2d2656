package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Status;

class OutageTest extends Rig {

  @Test
  void aSilentLinkIsOneAlarmAndOneEntry() {
    configure();
    judge(1);
    pass(11);
    awaitState(MonitorState.LINK_LOST, "10 s");
    assertThat(monitor().status().sensors())
        .allMatch(s -> s.verdict().status() == Status.UNKNOWN && s.lastKnown().isPresent());
    assertThat(activeAlarms()).containsExactly(LINK);
    assertThat(events()).endsWith("monitoring", "link lost");

    send(10);
    awaitState(MonitorState.WAITING);
    assertThat(activeAlarms()).isEmpty();
    assertThat(status("a")).isEqualTo(Status.UNKNOWN);
  }

  @Test
  void outagesInMidWindowRaiseNoSuspicion() {
    configure("on.delay=1");
    judge(1);
    for (int outage = 0; outage < 5; outage++) {
      send(130);
      feed().disconnected("The server went away");
      awaitState(MonitorState.LINK_LOST, "The server went away");
      sample += 20 + 3000L * outage;
      feed().connected();
      flowUntil(() -> monitor().status().state() == MonitorState.MONITORING);
    }
    assertThat(events()).noneMatch(event -> event.contains("faulty") || event.contains("unknown"));
  }

  @Test
  void aSilentSensorRaisesItsAlarmAndTheOthersAreStillJudged() {
    configure("on.delay=1");
    judge(1);
    send(350);
    mute.add("c");
    flowUntil(() -> sensor("c").verdict().reason().startsWith("Stale: no sample"));
    assertThat(status("a")).isEqualTo(Status.OK);
    assertThat(activeAlarms()).containsExactly(alarm("c"));

    mute.clear();
    flowUntil(() -> status("c") == Status.OK);
    assertThat(activeAlarms()).isEmpty();
    assertThat(events()).endsWith("monitoring", "c unknown", "c not watched", "c ok");
  }

  @Test
  void aFlagOutlastsItsSensorsSilence() {
    configure();
    flag("c");
    mute.add("c");
    flowUntil(() -> status("c") == Status.UNKNOWN);
    assertThat(activeAlarms()).containsExactly(alarm("c"));
    mute.clear();
    flowUntil(() -> status("c") != Status.UNKNOWN);
    assertThat(events()).endsWith("c faulty", "c unknown", "c faulty");
  }

  @Test
  void aSourceThatHasLostOneOfItsServersRaisesTheAlarmButIsStillJudged() {
    configure();
    judge(1);
    feed().disconnected("The second server is down");
    mute.addAll(List.of("e", "f"));
    flowUntil(
        () ->
            sensor("e").verdict().reason().startsWith("Stale: no sample")
                && status("a") == Status.OK);
    assertThat(activeAlarms()).containsExactly(LINK);
  }

  @Test
  void aBacklogIsJudgedWindowByWindow() {
    configure();
    judge(50);
    assertThat(monitor().counters())
        .containsEntry("windows", 50L)
        .containsEntry("tests", 50L)
        .containsEntry("windows_skipped", 0L)
        .containsEntry("samples_received", 120_000L);
  }

  @Test
  void overloadSkipsWindowsSaysSoAndLetsVerdictsGoStale() {
    configure();
    judge(1);
    engine.gate.drainPermits();
    flowUntil(() -> monitor().status().state() == MonitorState.WAITING);
    assertThat(status("a")).isEqualTo(Status.UNKNOWN);
    engine.gate.release(1000);
    awaitState(MonitorState.MONITORING, "skipped");
    assertThat(monitor().counters().get("windows_skipped")).isPositive();
    assertThat(monitor().warnings()).anyMatch(warning -> warning.contains("cpu.cores"));
  }

  @Test
  void theSequentialModeReadsOnlyThePoolUnderTest() {
    configure("mode=sequential", "pool.size=3", "on.delay=1");
    levels.put("e", 99.0);
    flowUntil(() -> monitor().status().faultCount() > 0);
    assertThat(activeAlarms()).containsExactly(alarm("e"));
    assertThat(wishes).startsWith(Set.of("a", "b", "c"), Set.of("d", "e", "f"));
    assertThat(monitor().counters()).containsEntry("samples_lost", 0L);

    configure();
    await().untilAsserted(() -> assertThat(wishes).endsWith(Set.copyOf(SENSORS)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"b", "a b c"})
  void theSequentialModeGoesOnWithoutSilentSensors(String silent) {
    configure("mode=sequential", "pool.size=3", "on.delay=1", "stale.seconds=8");
    send(300);
    mute.addAll(List.of(silent.split(" ")));
    flowUntil(() -> monitor().status().state() == MonitorState.MONITORING);
    assertThat(status("b")).isEqualTo(Status.UNKNOWN);
    assertThat(status("f")).isEqualTo(Status.OK);
    assertThat(events()).doesNotContain("link lost");
  }

  @Test
  void aFaultySensorThatMissesEveryOtherWindowIsFlagged() {
    configure();
    levels.put("c", 99.0);
    judge(1);
    levels.put("c", Double.NaN);
    judge(1);
    assertThat(status("c")).isEqualTo(Status.UNKNOWN);
    levels.put("c", 99.0);
    judge(1);
    assertThat(status("c")).isEqualTo(Status.FAULTY);
  }

  @Test
  void verdictsRunOutThoughTheSupervisorHangs() {
    List<MonitorStatus> heard = new CopyOnWriteArrayList<>();
    host.sinks().add(heard::add);
    CountDownLatch hanging = new CountDownLatch(1);
    Semaphore release = new Semaphore(0);
    host.sources()
        .add(
            "stuck",
            (monitor, settings, feed) -> {
              hanging.countDown();
              release.acquireUninterruptibly();
              return () -> {};
            });
    configure("stale.seconds=3600");
    judge(1);
    configure("stale.seconds=3600", "source=stuck");
    try {
      await().until(() -> hanging.getCount() == 0);
      assertThat(status("a")).isEqualTo(Status.OK);

      pass(11);
      assertThat(monitor().status().state()).isEqualTo(MonitorState.WAITING);
      assertThat(status("a")).isEqualTo(Status.UNKNOWN);
      assertThat(sensor("a").lastKnown()).isPresent();
      await()
          .untilAsserted(
              () -> assertThat(heard.get(heard.size() - 1).reason()).contains("does not run"));
    } finally {
      release.release();
    }
  }
}
