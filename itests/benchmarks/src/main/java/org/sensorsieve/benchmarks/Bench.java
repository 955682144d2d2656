package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.lab.bridge.Bridge;

/** What the benchmarks share: a scratch folder, models, the launcher and the form of a result. */
final class Bench implements AutoCloseable {
  /** The faults that need the model to be found. */
  static final List<FaultKind> KINDS =
      List.of(FaultKind.SPIKE, FaultKind.NOISE, FaultKind.GAIN, FaultKind.FLIP, FaultKind.DRIFT);

  static final long TRAINING_SEED = 1;
  static final long TEST_SEED = 2;

  final boolean quick;
  private final Path folder = Files.createTempDirectory("sensorsieve-benchmarks");

  Bench(boolean quick) throws IOException {
    this.quick = quick;
    System.out.printf(
        Locale.ROOT,
        "Java %s on %s %s, %d processors, load average %.1f.%s%n",
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage(),
        quick ? " QUICK RUN: these figures are not results." : "");
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /** The file of a model of the 18-sensor bridge, learnt from two minutes on first use. */
  Path bridgeModel(int order) throws IOException {
    Path file = file("order-" + order + ".model");
    if (!Files.exists(file)) {
      Recording healthy = Bridge.builder().build().recording(120, TRAINING_SEED);
      Services.load(ModelService.class).save(train(healthy, OptionalInt.of(order)), file);
    }
    return file;
  }

  static Model train(Recording healthy, OptionalInt order) {
    TrainingOptions options =
        new TrainingOptions(order, Optional.empty(), ForkJoinPool.commonPool());
    return Services.load(Engine.class).train(List.of(healthy), options, Progress.NONE);
  }

  /** So many different sensors, each with one of the kinds in turn. */
  static Map<Integer, FaultKind> drawFaults(int sensors, int count, RandomGenerator random) {
    Map<Integer, FaultKind> faults = new TreeMap<>();
    int first = random.nextInt(KINDS.size());
    while (faults.size() < Math.min(count, sensors)) {
      faults.putIfAbsent(
          random.nextInt(sensors), KINDS.get((first + faults.size()) % KINDS.size()));
    }
    return faults;
  }

  static Set<Integer> flagged(Diagnosis diagnosis) {
    return IntStream.range(0, diagnosis.verdicts().size())
        .filter(sensor -> diagnosis.verdicts().get(sensor).status() == Status.FAULTY)
        .boxed()
        .collect(Collectors.toSet());
  }

  /** The {@code sieve} command of the ready-to-run folder, with options for its JVM. */
  static ProcessBuilder sieve(String javaOptions, Object... arguments) {
    ProcessBuilder builder = new ProcessBuilder(System.getProperty("sieve.launcher"));
    Arrays.stream(arguments).map(String::valueOf).forEach(builder.command()::add);
    builder.environment().put("JAVA_OPTS", javaOptions);
    return builder;
  }

  @SuppressWarnings("AnnotateFormatMethod") // That annotation would be one more dependency.
  static void figure(String what, String format, Object... values) {
    System.out.printf("  %-62s %s%n", what, String.format(Locale.ROOT, format, values));
  }

  static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
