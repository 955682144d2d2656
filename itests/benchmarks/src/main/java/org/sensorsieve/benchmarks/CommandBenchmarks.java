package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Csv;

/** Times the command line as whole processes, JVM start included. */
final class CommandBenchmarks {
  private static final String HEAP = "-Xmx256m";
  private static final int SENSORS = 18;

  private CommandBenchmarks() {}

  static void training(Bench bench) throws IOException, InterruptedException {
    Path csv = bench.file("training.csv");
    Csv.write(Bridge.builder().build().recording(25, Bench.TRAINING_SEED), csv);
    double[] times = new double[bench.quick ? 1 : 3];
    for (int i = 0; i < times.length; i++) {
      Path model = bench.file("trained-" + i + ".model");
      times[i] = time(bench, Bench.sieve("", "train", csv, "--order", 162, "--out", model));
    }
    Bench.figure("18 sensors, 5,000 samples, order 162", "%s", seconds(times));
  }

  /** The peer is a Python script with the same {@code train} and {@code check}. */
  static void check(Bench bench, Optional<Path> peer, Optional<Path> recording)
      throws IOException, InterruptedException {
    Path healthy = bench.file("healthy.csv");
    Path csv = bench.file("check.csv");
    Csv.write(Bridge.builder().build().recording(120, Bench.TRAINING_SEED), healthy);
    Csv.write(Bridge.builder().build().recording(bench.quick ? 100 : 2150, Bench.TEST_SEED), csv);
    check(bench, "The simulated bridge", healthy, csv, peer);
    if (recording.isPresent()) {
      Recording whole =
          Services.load(RecordingReader.class)
              .open(recording.get(), Map.of("sensors", "1-" + SENSORS), System.err::println);
      List<Window> read = new ArrayList<>();
      whole.read(1 << 16, read::add);
      Window all = read.stream().reduce(Window::append).orElseThrow();
      Window repeated =
          Collections.nCopies(bench.quick ? 5 : 100, all.slice(all.length() / 2, all.length()))
              .stream()
              .reduce(Window::append)
              .orElseThrow();
      Csv.write(
          Recording.of("first half", whole.sensors(), all.slice(0, all.length() / 2)), healthy);
      Csv.write(Recording.of("second half", whole.sensors(), repeated), csv);
      check(bench, "The recording's second half, repeated", healthy, csv, peer);
    }
  }

  /** Runs the experiment {@code rival}, and prints its table. */
  static void pooling(Bench bench, Optional<Path> recording)
      throws IOException, InterruptedException {
    ProcessBuilder command =
        Bench.sieve("", "reproduce", "--only", "rival", "--out", bench.file("rival"));
    recording.ifPresent(
        file ->
            command
                .command()
                .addAll(List.of("--data", file.toString(), "--sensors", "1-" + SENSORS)));
    if (bench.quick) {
      command.command().add("--quick");
    }
    time(bench, command);
    Files.readAllLines(bench.file("rival").resolve("rival.csv"))
        .forEach(line -> System.out.println("  " + line));
  }

  private static void check(Bench bench, String name, Path healthy, Path csv, Optional<Path> peer)
      throws IOException, InterruptedException {
    Path model = bench.file("check.model");
    Path other = bench.file("peer.model");
    Path log = bench.file("gc.log");
    Files.deleteIfExists(model);
    time(bench, Bench.sieve("", "train", healthy, "--out", model));
    if (peer.isPresent()) {
      time(bench, python(peer.get(), "train", healthy, "--out", other));
    }
    double[] ours = new double[bench.quick ? 1 : 7];
    double[] theirs = new double[ours.length];
    for (int i = 0; i < ours.length; i++) {
      theirs[i] =
          peer.isEmpty() ? 0 : time(bench, python(peer.get(), "check", csv, "--model", other));
      ours[i] =
          time(bench, Bench.sieve(HEAP + " " + GcLog.option(log), "check", csv, "--model", model));
    }
    Bench.figure(name + ": sieve check", "%s", seconds(ours));
    Bench.figure(
        "  Most heap after a collection, of 256 MB allowed", "%s", GcLog.mostRetained(log));
    if (peer.isPresent()) {
      Bench.figure("  The peer", "%s", seconds(theirs));
      Bench.figure(
          "  Times as fast as the peer", "%.2f", Samples.median(theirs) / Samples.median(ours));
    }
  }

  private static ProcessBuilder python(Object... arguments) {
    return new ProcessBuilder(
        Stream.concat(Stream.of("python3"), Arrays.stream(arguments).map(String::valueOf))
            .toList());
  }

  static double time(Bench bench, ProcessBuilder command) throws IOException, InterruptedException {
    Path output = bench.file("output.txt");
    long start = System.nanoTime();
    int status =
        command.redirectErrorStream(true).redirectOutput(output.toFile()).start().waitFor();
    double seconds = Bench.secondsSince(start);
    if (status == 1 && command.command().contains("--spans")) {
      return seconds;
    } else if (status == 1
        && command.command().contains("check")
        && Files.readString(output).contains("faulty")) {
      System.out.println(
          "  Note: " + command.command().get(0) + " flagged a sensor of the healthy file.");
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
