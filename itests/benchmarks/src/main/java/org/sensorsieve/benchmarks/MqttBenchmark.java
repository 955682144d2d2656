package org.sensorsieve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.itests.support.Mosquitto;
import org.sensorsieve.lab.bridge.Bridge;

/** A viaduct at 100 Hz through one mosquitto, as JSON blocks. The plugin is another process. */
final class MqttBenchmark {
  private static final int RATE = 100;
  private static final int SENSORS_A_FAULT = 100;

  /** A reversed sensor, which any pool shows: this benchmark is about the transport. */
  private static final double FAULT = -1;

  private final Bridge bridge;
  private final Mqtt3AsyncClient gateway;
  private final Set<String> faulty = new TreeSet<>();
  private final Map<String, Boolean> flags = new ConcurrentHashMap<>();

  private MqttBenchmark(Bridge bridge, Mosquitto broker) {
    this.bridge = bridge;
    gateway =
        MqttClient.builder()
            .useMqttVersion3()
            .serverHost("127.0.0.1")
            .serverPort(broker.port)
            .buildAsync();
    for (int s = SENSORS_A_FAULT / 2; s < bridge.sensors().size(); s += SENSORS_A_FAULT) {
      faulty.add(bridge.sensors().get(s));
    }
  }

  static void report(Bench bench, int sensors, int seconds, int block)
      throws IOException, InterruptedException {
    Bridge bridge = Bridge.builder().sensors(sensors).rate(RATE).build();
    Path model = bench.file("viaduct.model");
    System.err.println("Training on " + sensors + " sensors");
    Services.load(ModelService.class)
        .save(
            Bench.train(
                bridge.recording(LiveBenchmark.TRAINING_SECONDS, Bench.TRAINING_SEED),
                OptionalInt.empty()),
            model);
    Bench.figure(
        "Sensors at 100 Hz; samples a message; seconds", "%d; %d; %d", sensors, block, seconds);
    try (Mosquitto broker = new Mosquitto(bench.file(""));
        Plugin plugin =
            new Plugin(
                bench,
                sensors,
                "model = " + model,
                "source = mqtt",
                "mqtt.broker = " + broker.address(),
                "mqtt.topic = deck/{sensor}",
                "mqtt.flags = flags/{sensor}")) {
      new MqttBenchmark(bridge, broker).run(plugin, seconds, block);
    }
  }

  private void run(Plugin plugin, int seconds, int block) throws IOException, InterruptedException {
    gateway.connect().join();
    gateway
        .subscribeWith()
        .topicFilter("flags/+")
        .callback(
            flag ->
                flags.put(
                    flag.getTopic().getLevels().get(1),
                    new String(flag.getPayloadAsBytes(), UTF_8).contains("\"status\":\"faulty\"")))
        .send()
        .join();
    awaitSubscription(plugin);
    double cpu = plugin.cpuSeconds();
    long start = System.nanoTime();
    long sent = send(seconds * RATE / block, block);
    double elapsed = Bench.secondsSince(start);
    Bench.figure("Seconds that the sending took", "%.0f", elapsed);
    Bench.figure(
        "Cores used by the plugin's process", "%.2f", (plugin.cpuSeconds() - cpu) / elapsed);
    TimeUnit.SECONDS.sleep(3);
    Plugin.Metrics last = plugin.metrics();
    Bench.figure("Most heap after a collection", "%s", plugin.heap());
    Bench.figure("Samples sent; received", "%,d; %,d", sent, last.count("samples_received"));
    Bench.figure(
        "Samples lost, late or dropped in the monitor",
        "%d",
        last.count("samples_lost") + last.count("samples_late") + last.count("samples_dropped"));
    Bench.figure(
        "Rounds; windows skipped", "%d; %d", last.count("rounds"), last.count("windows_skipped"));
    Set<String> raised = flags.keySet().stream().filter(flags::get).collect(Collectors.toSet());
    Bench.figure(
        "Flags on the broker: all; right; false",
        "%d; %d of %d; %d",
        flags.size(),
        raised.stream().filter(faulty::contains).count(),
        faulty.size(),
        raised.stream().filter(sensor -> !faulty.contains(sensor)).count());
    gateway.disconnect().join();
  }

  /** A block without values is no sample, and the monitor counts it once it has subscribed. */
  private void awaitSubscription(Plugin plugin) throws IOException, InterruptedException {
    gateway
        .publishWith()
        .topic("deck/" + bridge.sensors().get(0))
        .retain(true)
        .payload("{\"values\": []}".getBytes(UTF_8))
        .send()
        .join();
    plugin.awaitCount("source_payloads_retained");
  }

  /** Sends at the pace of the clock, with the faults from a third of the way on. */
  private long send(int blocks, int block) throws InterruptedException {
    var simulation = bridge.start(Bench.TEST_SEED);
    int sensors = bridge.sensors().size();
    long first = System.currentTimeMillis();
    long millis = 1000L * block / RATE;
    for (int b = 0; b < blocks; b++) {
      Window window = simulation.next(block);
      List<CompletableFuture<?>> sending = new ArrayList<>();
      for (int s = 0; s < sensors; s++) {
        String sensor = bridge.sensors().get(s);
        double gain = 3 * b >= blocks && faulty.contains(sensor) ? FAULT : 1;
        StringJoiner json =
            new StringJoiner(
                ",",
                "{\"time\":" + (first + b * millis) + ",\"rate\":" + RATE + ",\"values\":[",
                "]}");
        for (int t = 0; t < block; t++) {
          json.add(Float.toString((float) (gain * window.value(s, t))));
        }
        // The nodes take turns within a block's time.
        TimeUnit.MILLISECONDS.sleep(
            first + b * millis + s * millis / sensors - System.currentTimeMillis());
        sending.add(
            gateway
                .publishWith()
                .topic("deck/" + sensor)
                .qos(MqttQos.AT_LEAST_ONCE)
                .payload(json.toString().getBytes(UTF_8))
                .send());
      }
      sending.forEach(CompletableFuture::join);
    }
    return (long) blocks * block * sensors;
  }
}
