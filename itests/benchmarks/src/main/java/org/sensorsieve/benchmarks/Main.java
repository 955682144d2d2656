package org.sensorsieve.benchmarks;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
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
    FILTER,
    DIAGNOSIS,
    TRAINING,
    CHECK,
    SCALING,
    SEQUENTIAL,
    LIVE
  }

  @Parameters(
      paramLabel = "NAME",
      description =
          "filter, diagnosis, training, check, scaling, sequential or live. Default: all but live.")
  private List<Name> names = new ArrayList<>();

  @Option(
      names = "--quick",
      description = "Small and short: shows that a benchmark works, no more.")
  private boolean quick;

  @Option(names = "--sensors", paramLabel = "N", description = "For live. Default: 1000.")
  private @Nullable Integer sensors;

  @Option(names = "--seconds", paramLabel = "N", description = "For live. Default: 600.")
  private @Nullable Integer seconds;

  @Option(
      names = "--block",
      paramLabel = "N",
      description = "For live: array tags of so many samples. Default: 1, scalar tags.")
  private int block = 1;

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    try (Bench bench = new Bench(quick)) {
      for (Name name : names.isEmpty() ? EnumSet.complementOf(EnumSet.of(Name.LIVE)) : names) {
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
      case FILTER -> FilterBenchmark.report(bench);
      case DIAGNOSIS -> DiagnosisBenchmark.report(bench);
      case TRAINING -> CommandBenchmarks.training(bench);
      case CHECK -> CommandBenchmarks.check(bench);
      case SCALING -> ScalingBenchmark.report(bench);
      case SEQUENTIAL -> SequentialBenchmark.report(bench);
      case LIVE ->
          LiveBenchmark.report(
              bench,
              Objects.requireNonNullElse(sensors, quick ? 100 : 1000),
              Objects.requireNonNullElse(seconds, quick ? 90 : 600),
              block);
    }
  }
}
