package org.sensorsieve.monitor.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.live.Monitors;

class StarterTest {
  @TempDir Path directory;

  private final List<String> started = new CopyOnWriteArrayList<>();

  @Test
  void aMonitorWaitsForTheRuntimesDataDirectory() {
    try (SharedServices host = SharedServices.empty(Time.SYSTEM);
        Monitors monitors = monitors(host);
        Starter starter = new Starter(monitors, Duration.ofHours(1))) {
      starter.put(1, Map.of("name", "m"));
      monitors.configure(Map.of("data.directory", directory.resolve("chosen").toString()));
      starter.release();
      assertThat(started).containsExactly("m");
      assertThat(directory.toFile().list()).containsExactly("chosen");
    }
  }

  @Test
  void aMonitorStartsThoughTheRuntimeIsNeverConfigured() {
    try (SharedServices host = SharedServices.empty(Time.SYSTEM);
        Monitors monitors = monitors(host);
        Starter starter = new Starter(monitors, Duration.ofMillis(10))) {
      starter.put(1, Map.of("name", "m"));
      await().untilAsserted(() -> assertThat(started).containsExactly("m"));
    }
  }

  private Monitors monitors(SharedServices host) {
    return new Monitors(
        host,
        monitor -> {
          started.add(monitor.name());
          return () -> {};
        },
        Map.of("data.directory", directory.resolve("default").toString()));
  }
}
