package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Time;

/** Monitors with real threads and files, on a source and a clock that the test drives. */
abstract class Rig {
  static final AlarmState.Id LINK = new AlarmState.Id(AlarmState.Subject.LINK, "");
  static final List<String> SENSORS = List.of("a", "b", "c", "d", "e", "f");

  @TempDir Path directory;

  final AtomicLong nanos = new AtomicLong();

  /** Counts the supervisor's passes, by the pauses between its looks at the clock. */
  final AtomicLong passes = new AtomicLong();

  private volatile long lookedAt;
  final SharedServices host = SharedServices.empty(new Time(Clock.systemUTC(), this::tick));
  final FakeEngine engine = new FakeEngine();
  final Map<String, MonitorControl> controls = new ConcurrentHashMap<>();
  final Map<String, Feed> feeds = new ConcurrentHashMap<>();
  final List<Set<String>> wishes = new CopyOnWriteArrayList<>();
  final Map<String, Double> levels = new HashMap<>();
  final Set<String> mute = new HashSet<>();
  final List<String> tags = new CopyOnWriteArrayList<>(SENSORS);
  final Source source = this::open;
  Monitors monitors;
  double rate = 100;
  long sample;

  @BeforeEach
  void startHost() throws IOException {
    host.sources().add("test", source);
    host.strategies().add("joint", strategy("joint"));
    host.strategies().add("cgt", strategy("cgt"));
    host.engines().add("", engine);
    host.modelServices().add("", engine);
    engine.save(FakeEngine.model(SENSORS, 100, List.of()), directory.resolve("given.model"));
    monitors =
        new Monitors(
            host,
            monitor -> {
              controls.put(monitor.name(), monitor);
              return () -> controls.remove(monitor.name());
            },
            Map.of("data.directory", directory.resolve("data").toString()));
  }

  @AfterEach
  void noThreadIsLeft() {
    monitors.close();
    host.close();
    await()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .noneMatch(thread -> thread.getName().startsWith("sensorsieve-")));
    assertThat(feeds).isEmpty();
  }

  static ConditionFactory await() {
    return Awaitility.await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(10))
        .pollInSameThread();
  }

  /** Configures the monitor "m" with a model file; "key=value" adds or overrides. */
  void configure(String... more) {
    Map<String, Object> keys =
        new HashMap<>(
            Map.of(
                "service.pid",
                "org.sensorsieve.monitor~m",
                "source",
                "test",
                "model",
                directory.resolve("given.model").toString()));
    Arrays.stream(more)
        .forEach(
            pair ->
                keys.put(
                    pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1)));
    monitors.put("m", keys);
  }

  MonitorControl monitor() {
    return controls.get("m");
  }

  Feed feed() {
    await().until(() -> feeds.containsKey("m"));
    return feeds.get("m");
  }

  void send(int samples) {
    Feed feed = feed();
    Set<String> wanted = wishes.isEmpty() ? Set.copyOf(SENSORS) : wishes.get(wishes.size() - 1);
    synchronized (feed) {
      for (long end = sample + samples; sample < end; sample++) {
        for (String sensor : SENSORS) {
          if (wanted.contains(sensor) && !mute.contains(sensor)) {
            feed.sample(
                SENSORS.indexOf(sensor),
                Math.round(sample * 1e9 / rate),
                levels.getOrDefault(sensor, 1.0));
          }
        }
      }
    }
  }

  /** Sends so many windows, and waits until the last is shown. */
  void judge(int windows) {
    send(windows * FakeEngine.WINDOW);
    Instant end = Instant.EPOCH.plusMillis(Math.round(sample * 1000 / rate));
    await().untilAsserted(() -> assertThat(monitor().status().lastDiagnosis()).contains(end));
  }

  /** Sends data at the clock's pace, a second a step, until a condition holds. */
  void flowUntil(Callable<Boolean> condition) {
    await()
        .pollInterval(Duration.ofMillis(110))
        .until(
            () -> {
              send((int) rate);
              pass(1);
              return condition.call();
            });
  }

  void pass(double seconds) {
    nanos.addAndGet(Math.round(seconds * 1e9));
  }

  /** Lets the supervisor see the present time. */
  void awaitPasses() {
    long begun = passes.get();
    await().until(() -> passes.get() >= begun + 2);
  }

  void awaitState(MonitorState state, String... words) {
    await()
        .untilAsserted(
            () ->
                assertThat(monitor().status().state() + " " + monitor().status().reason())
                    .startsWith(state + " ")
                    .contains(words.length == 0 ? new String[] {""} : words));
  }

  SensorStatus sensor(String name) {
    return monitor().status().sensors().stream()
        .filter(s -> s.verdict().sensor().equals(name))
        .findAny()
        .orElseThrow();
  }

  Status status(String name) {
    return sensor(name).verdict().status();
  }

  List<AlarmState.Id> activeAlarms() {
    return monitor().alarms().stream().filter(AlarmState::active).map(AlarmState::id).toList();
  }

  /** The journal, oldest first, as "sensor event". */
  List<String> events() {
    List<String> events =
        new ArrayList<>(
            monitor().journal(1000).stream()
                .map(e -> (e.sensor() + " " + e.event()).strip())
                .toList());
    Collections.reverse(events);
    return events;
  }

  /** Stops the monitor and starts it again. */
  void restart(String... keys) {
    monitors.remove("m");
    configure(keys);
  }

  /** Starts again from the files as they are now, as after a kill. */
  void kill(String... keys) throws IOException {
    Map<Path, byte[]> before = new HashMap<>();
    for (String name : List.of("memory.bin", "trends.bin", "state.json")) {
      before.put(stored(name), Files.readAllBytes(stored(name)));
    }
    monitors.remove("m");
    for (Map.Entry<Path, byte[]> file : before.entrySet()) {
      Files.write(file.getKey(), file.getValue());
    }
    configure(keys);
  }

  Path stored(String name) {
    return directory.resolve("data/m").resolve(name);
  }

  void flag(String sensor) {
    levels.put(sensor, 99.0);
    judge(2);
    assertThat(status(sensor)).isEqualTo(Status.FAULTY);
  }

  static AlarmState.Id alarm(String sensor) {
    return new AlarmState.Id(AlarmState.Subject.SENSOR, sensor);
  }

  static Strategy strategy(String name) {
    return new Strategy() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
        if (!settings.isEmpty()) {
          throw new IllegalArgumentException(
              "Unknown key strategy." + settings.keySet().iterator().next());
        }
        return tester -> new Findings(List.of(), Set.of());
      }
    };
  }

  private long tick() {
    if (Thread.currentThread().getName().equals("sensorsieve-monitor-m")) {
      long now = System.nanoTime();
      if (now - lookedAt > Duration.ofMillis(95).toNanos()) {
        passes.incrementAndGet();
      }
      lookedAt = now;
    }
    return nanos.get();
  }

  private Subscription open(String monitor, Map<String, String> settings, Feed feed) {
    if (settings.containsKey("wrong")) {
      throw new IllegalArgumentException("Unknown key test.wrong");
    }
    feed.declare(List.copyOf(tags));
    feeds.put(monitor, feed);
    return new Subscription() {
      @Override
      public void want(Set<String> sensors) {
        wishes.add(sensors);
      }

      @Override
      public void close() {
        feeds.remove(monitor);
      }
    };
  }
}
