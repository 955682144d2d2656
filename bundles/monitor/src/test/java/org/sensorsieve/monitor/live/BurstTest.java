package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;

class BurstTest extends Rig {
  private static final String SLEEPS = "burst.interval.seconds=7200";

  private int bursts;

  @Test
  void evidenceIsCarriedOverRestsAndAMissedBurstIsALostLink() {
    configure(SLEEPS);
    levels.put("b", 99.0);
    burst(500);
    awaitState(MonitorState.MONITORING, "rests");
    feed().disconnected("The gateway sleeps");
    pass(7000);
    awaitState(MonitorState.MONITORING, "The gateway sleeps");
    assertThat(status("b")).isEqualTo(Status.SUSPECT);

    feed().connected();
    burst(300);
    await().until(() -> status("b") == Status.FAULTY);
    assertThat(events()).doesNotContain("link lost");
    assertThat(monitor().counters())
        .containsEntry("samples_lost", 0L)
        .containsEntry("realignments", 0L);

    pass(8000);
    awaitState(MonitorState.LINK_LOST, "A burst was missed");
    assertThat(status("a")).isEqualTo(Status.UNKNOWN);
    burst(500);
    awaitState(MonitorState.MONITORING);
    assertThat(activeAlarms()).containsExactly(alarm("b"));
  }

  @Test
  void aNodeThatMissesABurstRaisesItsOwnAlarm() {
    configure(SLEEPS);
    burst(400);
    mute.add("c");
    burst(400);
    await().untilAsserted(() -> assertThat(activeAlarms()).containsExactly(alarm("c")));
    assertThat(sensor("c").verdict().reason()).contains("last burst");
    mute.clear();
    burst(400);
    await().until(() -> activeAlarms().isEmpty());
  }

  @Test
  void aModelIsLearntFromBursts() {
    configure(SLEEPS, "model=", "training.seconds=45");
    burst(1500);
    burst(1500);
    awaitState(MonitorState.COLLECTING, "30 of 45 s");
    burst(1500);
    await().until(() -> monitor().report().isPresent());
    awaitState(MonitorState.WAITING);
    burst(400);
    awaitState(MonitorState.MONITORING);
  }

  @Test
  void aTraceThatComesAsOneArrayHasTheModelsRate() {
    configure(SLEEPS);
    await().until(() -> monitor().report().isPresent());
    for (int s = 0; s < SENSORS.size(); s++) {
      feed().block(s, 1_000_000_000_000L, new double[800]);
    }
    rest(800L * SENSORS.size());
    await()
        .untilAsserted(
            () ->
                assertThat(monitor().status().lastDiagnosis())
                    .contains(Instant.ofEpochSecond(1008)));
    assertThat(status("a")).isEqualTo(Status.OK);
  }

  @Test
  void burstsThatAreTooShortToJudgeAreAnAlarm() {
    configure(SLEEPS, "burst.rate=100");
    rate = 200;
    IntStream.range(0, 3).forEach(unused -> burst(300));
    awaitState(MonitorState.LINK_LOST, "less than 2 s");
  }

  /** Sends a trace all at once, two hours after the last by the source's clock. */
  private void burst(int samples) {
    long before = monitor().counters().get("samples_received");
    sample = Math.round(7200 * rate * bursts++);
    send(samples);
    rest(before + (long) samples * (SENSORS.size() - mute.size()));
  }

  private void rest(long received) {
    await().until(() -> monitor().counters().get("samples_received") == received);
    awaitPasses();
    pass(11);
    awaitPasses();
  }
}
