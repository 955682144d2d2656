package org.sensorsieve.lab.evaluate;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.FileVerb;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.lab.fault.Faults;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sieve evaluate}. */
@Command(
    name = "evaluate",
    description =
        "Trains on the first half of a healthy recording, injects faults into the second, and reports the rates.")
@SuppressWarnings("NullAway.Init") // The command line sets the fields.
public final class EvaluateVerb implements FileVerb {
  private static final int MOST_RUNS = 10_000;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A recording without faults.")
  private Path file;

  @Option(
      names = "--fault",
      paramLabel = "KIND",
      split = ",",
      defaultValue = "spike,nonlinear,drift,noise,gain,flip",
      description = "Default: ${DEFAULT-VALUE}. There are also offset, stuck, dropout and lag.")
  private List<String> faults;

  @Option(names = "--strategy", paramLabel = "NAME", description = "Default: ${DEFAULT-VALUE}.")
  private String strategy = PipelineOptions.DEFAULT_STRATEGY;

  @Option(
      names = "--tests",
      paramLabel = "N",
      description =
          "The most tests for each zone and window, confirmation included. Default: ${DEFAULT-VALUE}.")
  private int tests = PipelineOptions.defaults().tests();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "For each fault. Default: ${DEFAULT-VALUE}.")
  private int runs = 100;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "The model's states. Default: from the data.")
  private @Nullable Integer order;

  @Option(names = "--seed", paramLabel = "N", description = "Draws other faults and pools.")
  private long seed = 1;

  @Option(names = "--json", description = "Print one JSON object in place of the table.")
  private boolean json;

  private Function<Path, Recording> files;

  @Override
  public void readWith(Function<Path, Recording> opener) {
    files = opener;
  }

  @Override
  public Integer call() {
    if (runs < 1 || runs > MOST_RUNS) {
      throw new InputException("--runs must be from 1 to " + MOST_RUNS + ", not " + runs + ".");
    }
    if (tests < 1) {
      throw new InputException("--tests must be at least 1, not " + tests + ".");
    }
    List<FaultKind> kinds = faults.stream().map(Faults::kind).distinct().toList();
    if (kinds.isEmpty()) {
      throw new InputException("--fault needs a kind, such as spike.");
    }
    Strategy chosen = Services.strategy(strategy);
    PrintWriter err = spec.commandLine().getErr();
    Evaluation evaluation = train(files.apply(file), err);
    PipelineOptions options = PipelineOptions.defaults().withTests(tests, true).withSeed(seed);
    Map<FaultKind, Score> scores = new LinkedHashMap<>();
    for (FaultKind kind : kinds) {
      err.println(
          "Injecting " + kind.label() + " (" + (scores.size() + 1) + " of " + kinds.size() + ")");
      scores.put(kind, evaluation.score(kind, chosen, options, runs, seed));
    }
    err.println("Checking the clean half");
    EvaluationReport report =
        new EvaluationReport(
            strategy,
            evaluation.model().sensors().size(),
            evaluation.length(),
            tests,
            scores,
            evaluation.cleanHalf(chosen, options));
    if (json) {
      report.printJson(spec.commandLine().getOut());
    } else {
      report.printTable(spec.commandLine().getOut());
    }
    return 0;
  }

  private Evaluation train(Recording recording, PrintWriter err) {
    err.println("Training on the first half");
    TrainingOptions options =
        new TrainingOptions(
            order == null ? OptionalInt.empty() : OptionalInt.of(order),
            Optional.empty(),
            ForkJoinPool.commonPool());
    AtomicInteger quarters = new AtomicInteger();
    Progress progress =
        (stage, share) -> {
          int reached = (int) (4 * share);
          if (reached < 4 && quarters.getAndAccumulate(reached, Math::max) < reached) {
            err.println("  " + 25 * reached + "%: " + EvaluationReport.printable(stage));
          }
        };
    Evaluation evaluation =
        Evaluation.train(Services.load(Engine.class), recording, options, progress);
    TrainingReport report = evaluation.model().report();
    Stream.concat(
            report.leftOut().stream().map(out -> out.sensor() + " is left out: " + out.reason()),
            report.warnings().stream())
        .forEach(warning -> err.println("Warning: " + EvaluationReport.printable(warning)));
    return evaluation;
  }
}
