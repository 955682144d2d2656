package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Csv;

/** Times {@code sieve train} and {@code sieve check} as whole processes, JVM start included. */
final class CommandBenchmarks {
  private static final String HEAP = "-Xmx256m";

  private CommandBenchmarks() {}

  static void training(Bench bench) throws IOException, InterruptedException {
    Path csv = bench.file("training.csv");
    Csv.write(Bridge.builder().build().recording(25, Bench.TRAINING_SEED), csv);
    double[] times = new double[bench.quick ? 1 : 3];
    for (int i = 0; i < times.length; i++) {
      Path model = bench.file("trained-" + i + ".model");
      times[i] = time(bench, Bench.sieve("", "train", csv, "--order", 162, "--out", model));
    }
    Bench.figure("18 sensors, 5,000 samples, order 162 (target: 25 s)", "%s", seconds(times));
  }

  static void check(Bench bench) throws IOException, InterruptedException {
    int rows = bench.quick ? 21_500 : 430_000;
    double small = check(bench, rows, bench.quick ? 1 : 5);
    double large = check(bench, 10 * rows, bench.quick ? 1 : 2);
    Bench.figure("Time for ten times the data (target: 11 times)", "%.1f", large / small);
  }

  private static double check(Bench bench, int rows, int repeats)
      throws IOException, InterruptedException {
    Path model = bench.bridgeModel(60);
    Path csv = bench.file("check.csv");
    Path log = bench.file("gc.log");
    Csv.write(Bridge.builder().build().recording(rows / 200.0, Bench.TEST_SEED), csv);
    ProcessBuilder peer =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            HEAP,
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            CsvPeer.class.getName(),
            csv.toString());
    double[] ours = new double[repeats];
    double[] theirs = new double[repeats];
    for (int i = 0; i < repeats; i++) {
      theirs[i] = time(bench, peer);
      ours[i] =
          time(bench, Bench.sieve(HEAP + " " + GcLog.option(log), "check", csv, "--model", model));
    }
    Bench.figure(String.format(Locale.ROOT, "%,d rows: sieve check", rows), "%s", seconds(ours));
    Bench.figure("  FastCSV and parseDouble", "%s", seconds(theirs));
    Bench.figure("  Ratio (target: 4)", "%.2f", Samples.median(ours) / Samples.median(theirs));
    Bench.figure(
        "  Most heap after a collection, of 256 MB allowed", "%s", GcLog.mostRetained(log));
    return Samples.median(ours);
  }

  private static double time(Bench bench, ProcessBuilder command)
      throws IOException, InterruptedException {
    Path output = bench.file("output.txt");
    long start = System.nanoTime();
    int status =
        command.redirectErrorStream(true).redirectOutput(output.toFile()).start().waitFor();
    double seconds = Bench.secondsSince(start);
    if (status == 1 && command.command().contains("check")) {
      System.out.println("  Note: check flagged a sensor of the healthy file.");
    } else if (status != 0) {
      throw new IOException(command.command() + " failed:\n" + Files.readString(output));
    }
    return seconds;
  }

  private static String seconds(double[] times) {
    double[] sorted = Arrays.stream(times).sorted().toArray();
    return String.format(
        Locale.ROOT,
        "%.2f s (%.2f to %.2f in %d runs)",
        Samples.median(times),
        sorted[0],
        sorted[times.length - 1],
        times.length);
  }
}
