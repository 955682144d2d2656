package org.sensorsieve.benchmarks;

import java.nio.file.Path;
import java.util.Collection;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;

/** Runs the JMH methods of a class, each in JVMs of its own with default flags. */
final class Jmh {
  private static final String MODEL = "benchmark.model";

  private Jmh() {}

  /** In a forked JVM, the model that {@link #run} was given. */
  static Model model() {
    return Services.load(ModelService.class).load(Path.of(System.getProperty(MODEL)));
  }

  /** JMH's own log goes to standard error. */
  static Collection<RunResult> run(Bench bench, Class<?> type, Path model) throws RunnerException {
    TimeValue length = TimeValue.seconds(bench.quick ? 1 : 2);
    return new Runner(
            new OptionsBuilder()
                .include(type.getName() + "\\.")
                .forks(1)
                .jvmArgs("-D" + MODEL + "=" + model)
                .warmupIterations(bench.quick ? 2 : 7)
                .warmupTime(length)
                .measurementIterations(bench.quick ? 1 : 8)
                .measurementTime(length)
                .shouldFailOnError(true)
                .build(),
            OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL))
        .run();
  }

  /** The result of a method, with the given value of its one parameter if it has one. */
  static RunResult find(Collection<RunResult> results, String method, String parameter) {
    return results.stream()
        .filter(result -> result.getParams().getBenchmark().endsWith("." + method))
        .filter(
            result ->
                result.getParams().getParamsKeys().stream()
                    .allMatch(key -> result.getParams().getParam(key).equals(parameter)))
        .findFirst()
        .orElseThrow();
  }

  /** Prints the mean with its 99.9% interval, and returns the mean. */
  static double print(String what, RunResult result) {
    double score = result.getPrimaryResult().getScore();
    double error = result.getPrimaryResult().getScoreError();
    Bench.figure(what, "%.2f +- %.2f %s", score, error, result.getPrimaryResult().getScoreUnit());
    return score;
  }
}
