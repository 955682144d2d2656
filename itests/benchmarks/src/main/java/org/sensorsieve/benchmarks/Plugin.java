package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sensorsieve.lab.plant.Plant;

/** {@code sieve run} with one monitor of a plant, as a process of its own. */
final class Plugin implements AutoCloseable {
  /** In MB, the least heap that the manual names for so many sensors. */
  static int heapFor(int sensors) {
    return 256 + (int) (0.11 * sensors);
  }

  private static final Duration START_TIMEOUT = Duration.ofMinutes(30);
  private static final Pattern COUNTER =
      Pattern.compile("(?m)^sensorsieve_(\\w+)_total\\{.*} (\\d+)$");
  private static final Pattern FLAG =
      Pattern.compile("(?m)^sensorsieve_sensor_fault\\{.*sensor=\"(.*)\"} 1$");

  private static final Pattern RESIDENT = Pattern.compile("RssAnon:\\s+(\\d+)");

  /** The monitor's Prometheus metrics at one moment. */
  record Metrics(Map<String, Long> counters, Set<String> flagged) {
    long count(String name) {
      return Objects.requireNonNull(
          counters.get(name), () -> "No counter " + name + " in " + counters);
    }
  }

  private final HttpClient http = HttpClient.newHttpClient();
  private final URI metrics;
  private final Path console;
  private final Path gcLog;
  private final Process process;
  private final Thread hook;

  Plugin(Bench bench, int sensors, Plant plant, String... keys) throws IOException {
    this(
        bench,
        sensors,
        "opcua.endpoint = " + plant.endpoint(),
        "opcua.folder = Objects/Bridge",
        String.join("\n", keys));
  }

  /** With the lines of the monitor's configuration. */
  Plugin(Bench bench, int sensors, String... keys) throws IOException {
    Path folder = Files.createTempDirectory(bench.file(""), "container");
    int port = freePort();
    metrics = URI.create("http://127.0.0.1:" + port + "/sensorsieve/metrics");
    console = folder.resolve("console.log");
    gcLog = folder.resolve("gc.log");
    Files.write(folder.resolve("org.sensorsieve.monitor-load.cfg"), List.of(keys));
    Files.writeString(
        folder.resolve("org.sensorsieve.runtime.cfg"),
        "cpu.cores = " + Runtime.getRuntime().availableProcessors());
    Files.writeString(
        folder.resolve("org.apache.felix.http.cfg"), "org.osgi.service.http.port = " + port);
    Files.writeString(folder.resolve("org.sensorsieve.opcua.server.cfg"), "port = " + freePort());
    process =
        Bench.sieve(
                "-Xmx" + heapFor(sensors) + "m " + GcLog.option(gcLog), "run", folder, "--no-shell")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(console.toFile())
            .start();
    hook = new Thread(process::destroy);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  void awaitFirstRound() throws IOException, InterruptedException {
    awaitCount("rounds");
  }

  /** Waits until a counter is above 0. */
  void awaitCount(String counter) throws IOException, InterruptedException {
    long start = System.nanoTime();
    String problem = "it counted no " + counter;
    while (process.isAlive() && Bench.secondsSince(start) < START_TIMEOUT.toSeconds()) {
      try {
        if (metrics().counters().getOrDefault(counter, 0L) > 0) {
          return;
        }
      } catch (IOException notYet) {
        problem = notYet.toString();
      }
      TimeUnit.SECONDS.sleep(1);
    }
    throw new IOException(
        "The monitor did not start: " + problem + "\n" + Files.readString(console));
  }

  Metrics metrics() throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(metrics).timeout(Duration.ofMinutes(1)).build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() != 200) {
      throw new IOException(metrics + " answered " + response.statusCode());
    }
    return new Metrics(
        COUNTER
            .matcher(response.body())
            .results()
            .collect(Collectors.toMap(m -> m.group(1), m -> Long.valueOf(m.group(2)))),
        FLAG.matcher(response.body()).results().map(m -> m.group(1)).collect(Collectors.toSet()));
  }

  /** The time and the size of the answer that the overview is drawn from. */
  String status() throws IOException, InterruptedException {
    long start = System.nanoTime();
    HttpResponse<byte[]> response =
        http.send(
            HttpRequest.newBuilder(metrics.resolve("api/v1/status?monitor=load")).build(),
            HttpResponse.BodyHandlers.ofByteArray());
    return String.format(
        Locale.ROOT,
        "status %d, %.2f s, %d KB",
        response.statusCode(),
        Bench.secondsSince(start),
        response.body().length / 1024);
  }

  /** Of the whole process: Felix, Milo, the collector and the JIT compiler too. */
  double cpuSeconds() {
    return process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  /** In MB, what Linux counts as the process's own: not the pages of files, which it may drop. */
  long residentMegabytes() throws IOException {
    Path status = Path.of("/proc", String.valueOf(process.pid()), "status");
    return !Files.exists(status)
        ? 0
        : RESIDENT
            .matcher(Files.readString(status))
            .results()
            .mapToLong(m -> Long.parseLong(m.group(1)) / 1024)
            .sum();
  }

  String heap() throws IOException {
    return GcLog.mostRetained(gcLog);
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 90, TimeUnit.SECONDS).join().destroyForcibly();
    Runtime.getRuntime().removeShutdownHook(hook);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
