package org.sensorsieve.itests.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.itests.support.Mosquitto;
import org.sensorsieve.mqtt.Heard;
import org.sensorsieve.mqtt.MqttAdapter;

/** The bundle's classes against mosquitto. Nothing of them may be left at the end. */
abstract class BrokerCase {
  @TempDir Path folder;
  final Heard feed = new Heard();
  final MqttAdapter adapter = new MqttAdapter();
  Mosquitto broker;

  /** The lines are "key=value". */
  Map<String, String> keys(String... lines) {
    Map<String, String> keys =
        new HashMap<>(Map.of("broker", broker.address(), "topic", "deck/{sensor}"));
    Stream.of(lines).map(line -> line.split("=", 2)).forEach(pair -> keys.put(pair[0], pair[1]));
    return keys;
  }

  Subscription connect(String... lines) {
    feed.link = "";
    Subscription subscription = adapter.open("m", keys(lines), feed);
    eventually(() -> assertThat(feed.link).isEqualTo("up"));
    return subscription;
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        .untilAsserted(assertion);
  }

  @AfterEach
  void nothingIsLeft() {
    adapter.close();
    if (broker != null) {
      broker.close();
    }
    eventually(
        () ->
            assertThat(Thread.getAllStackTraces().keySet())
                .map(Thread::getName)
                .noneMatch(name -> name.startsWith("sensorsieve-") || name.startsWith("Rx")));
  }
}
