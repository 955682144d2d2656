package org.sensorsieve.itests.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.itests.support.Checkout;
import org.sensorsieve.itests.support.Mosquitto;
import org.sensorsieve.itests.support.mast.Sway;

/** The ready-to-run container with four lines of configuration, and a simulated mast. */
@DisabledOnOs(OS.WINDOWS)
class FlagsIT {
  private static final String STATE = "sensorsieve/deck/state";
  private static final int RATE = 100;

  /** The mast's seconds in one of ours. */
  private static final int SPEED = 50;

  @TempDir Path folder;
  private final Sway mast = new Sway();
  private final List<Process> containers = new ArrayList<>();
  private long millis = 1_718_000_000_000L;
  private String noisy = "";
  private Mosquitto broker;
  private Peer peer;

  @AfterEach
  void stop() {
    containers.forEach(container -> container.destroyForcibly().onExit().join());
    if (peer != null) {
      peer.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  @Test
  void aNoisySensorIsRetainedAsFaultyAndNoOldOkPassesForACurrentOne() throws Exception {
    broker = new Mosquitto(folder);
    Files.write(
        Files.createDirectory(folder.resolve("config")).resolve("org.sensorsieve.monitor-deck.cfg"),
        List.of(
            "source = mqtt",
            "mqtt.broker = " + broker.address(),
            "mqtt.topic = deck/{sensor}",
            "mqtt.flags = flags/{sensor}"));
    peer = screen();
    Process first = startContainer();
    sendUntil(() -> assertThat(current(peer, "M3")).isEqualTo("ok"));
    noisy = "M3";
    sendUntil(() -> assertOnlyM3IsFaulty(peer));
    try (Peer later = screen()) {
      BrokerCase.eventually(() -> assertOnlyM3IsFaulty(later));
      assertThat(later.latest.values()).allMatch(Mqtt3Publish::isRetain);
    }

    // A broker that has lost all is told again.
    broker.close();
    broker.start();
    peer = screen();
    sendUntil(() -> assertOnlyM3IsFaulty(peer));

    first.destroyForcibly();
    BrokerCase.eventually(() -> assertThat(peer.field(STATE, "reason")).contains("has lost"));
    assertThat(peer.field(STATE, "state")).isEqualTo("stopped");
    assertThat(current(peer, "M1")).isEqualTo("unknown");

    Process second = startContainer();
    sendUntil(() -> assertOnlyM3IsFaulty(peer));
    second.destroy();
    BrokerCase.eventually(
        () ->
            assertThat(Sway.SENSORS)
                .map(sensor -> peer.field("flags/" + sensor, "status"))
                .containsOnly("unknown"));
    assertThat(peer.field(STATE, "state")).isEqualTo("stopped");
  }

  private Peer screen() {
    return new Peer(broker).subscribe("flags/#", STATE);
  }

  /** The rule of the manual. */
  private static String current(Peer screen, String sensor) {
    boolean holds =
        !screen.field(STATE, "state").equals("stopped")
            && screen.field(STATE, "run").equals(screen.field("flags/" + sensor, "run"));
    return holds ? screen.field("flags/" + sensor, "status") : "unknown";
  }

  private static void assertOnlyM3IsFaulty(Peer screen) {
    assertThat(Sway.SENSORS)
        .map(sensor -> current(screen, sensor))
        .containsExactly("ok", "ok", "faulty", "ok", "ok", "ok", "ok", "ok");
  }

  private void sendUntil(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(5))
        .pollInterval(Duration.ofMillis(1000 / SPEED))
        .pollInSameThread()
        .untilAsserted(
            () -> {
              double[][] second = mast.next(RATE, noisy);
              for (int s = 0; s < second.length; s++) {
                peer.publish(
                    "deck/" + Sway.SENSORS.get(s),
                    "{\"time\": %d, \"rate\": %d, \"values\": %s}"
                        .formatted(millis, RATE, Arrays.toString(second[s])),
                    false);
              }
              millis += 1000;
              assertion.run();
            });
  }

  private Process startContainer() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Checkout.sieve().toString(), "run", "config", "--no-shell")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(Path.of("target", "container-" + containers.size() + ".log").toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    Process container = builder.start();
    containers.add(container);
    return container;
  }
}
