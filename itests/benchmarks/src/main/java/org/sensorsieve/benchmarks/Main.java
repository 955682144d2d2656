package org.sensorsieve.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the named benchmarks one after the other. */
@Command(
    name = "run",
    description = "Measures speed and memory. Use a machine that is otherwise idle.")
public final class Main implements Callable<Integer> {
  private enum Name {
    DIAGNOSIS,
    POOLING,
    TRAINING,
    CHECK,
    ARCHIVE,
    SEQUENTIAL,
    LIVE,
    MQTT
  }

  @Parameters(
      paramLabel = "NAME",
      description =
          "diagnosis, pooling, training, check, archive, sequential, live or mqtt. Default: all.")
  private List<Name> names = new ArrayList<>();

  @Option(
      names = "--quick",
      description = "Small and short: shows that a benchmark works, no more.")
  private boolean quick;

  @Option(
      names = "--sensors",
      paramLabel = "N",
      description = "For live and mqtt. Default: 20000 and 1000.")
  private @Nullable Integer sensors;

  @Option(names = "--seconds", paramLabel = "N", description = "For live and mqtt. Default: 300.")
  private @Nullable Integer seconds;

  @Option(
      names = "--block",
      paramLabel = "N",
      description =
          "For live and mqtt: blocks of so many samples. 1 makes scalar tags. Default: 100.")
  private int block = 100;

  @Option(
      names = "--recording",
      paramLabel = "FILE",
      description = "For pooling and check: a healthy recording, of which 18 sensors are used.")
  private @Nullable Path recording;

  @Option(
      names = "--peer",
      paramLabel = "SCRIPT",
      description =
          "For check: a Python script with the same train and check, to time beside ours.")
  private @Nullable Path peer;

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    try (Bench bench = new Bench(quick)) {
      for (Name name : names.isEmpty() ? EnumSet.allOf(Name.class) : names) {
        long start = System.nanoTime();
        System.out.printf("%n%s%n", name.name().toLowerCase(Locale.ROOT));
        run(name, bench);
        System.err.printf(Locale.ROOT, "(took %.0f s)%n", Bench.secondsSince(start));
      }
    }
    return 0;
  }

  private void run(Name name, Bench bench) throws Exception {
    switch (name) {
      case POOLING -> CommandBenchmarks.pooling(bench, Optional.ofNullable(recording));
      case DIAGNOSIS -> DiagnosisBenchmark.report(bench);
      case TRAINING -> CommandBenchmarks.training(bench);
      case CHECK ->
          CommandBenchmarks.check(bench, Optional.ofNullable(peer), Optional.ofNullable(recording));

      case ARCHIVE -> ArchiveBenchmark.report(bench);
      case SEQUENTIAL -> SequentialBenchmark.report(bench);
      case LIVE ->
          LiveBenchmark.report(
              bench,
              Objects.requireNonNullElse(sensors, quick ? 100 : 20_000),
              Objects.requireNonNullElse(seconds, quick ? 90 : 300),
              block);
      case MQTT ->
          MqttBenchmark.report(
              bench,
              Objects.requireNonNullElse(sensors, quick ? 100 : 1000),
              Objects.requireNonNullElse(seconds, quick ? 90 : 300),
              block);
    }
  }
}
