package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.plant.Plant;
import org.sensorsieve.lab.plant.PlantOptions;

/** A viaduct at 100 Hz, live over OPC UA. The plant runs here, the plugin in another process. */
final class LiveBenchmark {
  private static final int SENSORS_A_FAULT = 100;
  static final int TRAINING_SECONDS = 120;
  private static final int POLL_SECONDS = 5;

  private LiveBenchmark() {}

  static void report(Bench bench, int sensors, int seconds, int block)
      throws IOException, InterruptedException {
    Bridge bridge = Bridge.builder().sensors(sensors).rate(100).build();
    Map<String, FaultKind> faults = new TreeMap<>();
    Bench.drawFaults(sensors, Math.max(1, sensors / SENSORS_A_FAULT), new SplittableRandom(1))
        .forEach((sensor, kind) -> faults.put(bridge.sensors().get(sensor), kind));

    try (Plant plant = Plant.start(bridge, Bench.TEST_SEED, PlantOptions.live(0, block, 0));
        Plugin plugin =
            new Plugin(bench, sensors, plant, "training.seconds = " + TRAINING_SECONDS)) {
      System.err.println("Commissioning " + sensors + " sensors");
      long start = System.nanoTime();
      plugin.awaitFirstRound();
      Bench.figure(
          "From no model to the first verdicts; of the processor",
          "%.0f s; %.0f s",
          Bench.secondsSince(start),
          plugin.cpuSeconds());
      System.err.println("Measuring for " + seconds + " s; the faults start after a fifth of it");
      Bench.figure(
          "Sensors at 100 Hz; samples a value; seconds", "%d; %d; %d", sensors, block, seconds);
      watch(plant, plugin, faults, seconds);
      Bench.figure(
          "Most heap after a collection; allowed",
          "%s; %d MB",
          plugin.heap(),
          Plugin.heapFor(sensors));
    }
  }

  private static void watch(Plant plant, Plugin plugin, Map<String, FaultKind> faults, int seconds)
      throws IOException, InterruptedException {
    Plugin.Metrics first = plugin.metrics();
    Plugin.Metrics last = first;
    long start = System.nanoTime();
    double cpu = plugin.cpuSeconds();
    double onset = Double.NaN;
    double mostTests = 0;
    long resident = 0;
    Map<String, Double> found = new TreeMap<>();
    Set<String> wrong = new TreeSet<>();
    while (Bench.secondsSince(start) < seconds) {
      TimeUnit.SECONDS.sleep(POLL_SECONDS);
      Plugin.Metrics metrics = plugin.metrics();
      double now = Bench.secondsSince(start);
      for (String sensor : metrics.flagged()) {
        if (now > onset && faults.containsKey(sensor)) {
          found.putIfAbsent(sensor, now - onset);
        } else {
          wrong.add(sensor);
        }
      }
      if (metrics.count("rounds") > last.count("rounds")) {
        mostTests = Math.max(mostTests, testsARound(last, metrics));
      }
      last = metrics;
      resident = Math.max(resident, plugin.residentMegabytes());
      if (Double.isNaN(onset) && now >= seconds / 5.0) {
        faults.forEach(plant.faults()::inject);
        onset = now;
      }
    }
    Bench.figure(
        "Cores used by the plugin's process",
        "%.2f",
        (plugin.cpuSeconds() - cpu) / Bench.secondsSince(start));
    Bench.figure("Most memory of the whole process, on Linux", "%d MB", resident);
    Bench.figure("Samples sent by the plant", "%,d", plant.traffic().sent());
    Bench.figure(
        "Samples lost: in the plant; in the monitor",
        "%d; %d",
        plant.traffic().lost(),
        last.count("samples_lost") + last.count("samples_dropped"));
    Bench.figure(
        "Rounds; windows skipped before the first, and after",
        "%d; %d, %d",
        last.count("rounds"),
        first.count("windows_skipped"),
        last.count("windows_skipped") - first.count("windows_skipped"));
    Bench.figure("Faults found", "%d of %d", found.size(), faults.size());
    faults.forEach(
        (sensor, kind) -> {
          if (!found.containsKey(sensor)) {
            Bench.figure("  Missed", "%s, %s", sensor, kind.label());
          }
        });
    Bench.figure(
        "Median delay to the flag",
        "%.0f s",
        Samples.median(found.values().stream().mapToDouble(d -> d).toArray()));
    Bench.figure("False flags", "%d %s", wrong.size(), wrong);
    Bench.figure("Tests a round: mean; most", "%.0f; %.0f", testsARound(first, last), mostTests);
    Bench.figure("The page's request for the status", "%s", plugin.status());
    Bench.figure("All counters", "%s", new TreeMap<>(last.counters()));
  }

  private static double testsARound(Plugin.Metrics from, Plugin.Metrics to) {
    return (double) (to.count("tests") - from.count("tests"))
        / (to.count("rounds") - from.count("rounds"));
  }
}
