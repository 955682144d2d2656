package org.sensorsieve.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sieve check}. */
@Command(
    name = "check",
    sortOptions = false,
    description = {
      "Diagnoses the sensors of a recording.",
      "Exits with status 1 if one is faulty."
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CheckVerb implements Verb {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The recording.")
  private Path input;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "A file that train wrote.")
  private Path modelFile;

  @Option(names = "--json", description = "Print one JSON object in place of the table.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "OUT.html",
      description = "Also write a self-contained page with the evidence.")
  private @Nullable Path report;

  @Option(
      names = "--repaired",
      paramLabel = "OUT.csv",
      description = "Also write the data with faulty stretches reconstructed.")
  private @Nullable Path repaired;

  @Option(
      names = "--strategy",
      paramLabel = "NAME",
      description = "joint, cgt, bgt or kf-bgt. Default: ${DEFAULT-VALUE}.")
  private String strategy = PipelineOptions.DEFAULT_STRATEGY;

  @Option(
      names = "--statistic",
      paramLabel = "NAME",
      description = "calibrated (the default) or paper.")
  private Statistic statistic = PipelineOptions.defaults().statistic();

  @Option(
      names = "--false-alarm-rate",
      paramLabel = "P",
      description =
          "For each healthy sensor and window, before the on-delay. Default: ${DEFAULT-VALUE}.")
  private double falseAlarmRate = PipelineOptions.defaults().falseAlarmRate();

  @Option(
      names = "--tests",
      paramLabel = "N",
      description = "The most group tests for each zone and window. Default: ${DEFAULT-VALUE}.")
  private int tests = PipelineOptions.defaults().tests();

  @Option(names = "--seed", paramLabel = "N", description = "Draws other pools.")
  private long seed = PipelineOptions.defaults().seed();

  @Mixin private final FileOptions files;

  CheckVerb(FileOptions files) {
    this.files = files;
  }

  @Override
  public Integer call() throws IOException {
    checkOptions();
    PrintWriter out = new PrintWriter(spec.commandLine().getOut(), false);
    PrintWriter err = spec.commandLine().getErr();
    Strategy chosen = Services.strategy(strategy);
    Model model = Services.load(ModelService.class).load(modelFile);
    // The engine gets ready while the layout of the file is worked out.
    CompletableFuture<Engine.Prepared> engine =
        CompletableFuture.supplyAsync(() -> Services.load(Engine.class).prepare(model));
    ModelInput recording =
        ModelInput.of(files.open(input, model.sensors()), model, files.picksSensors(), err);
    PipelineOptions options =
        PipelineOptions.defaults()
            .withStatistic(statistic, falseAlarmRate)
            .withTests(tests, true)
            .withSeed(seed)
            .withWorkers(ForkJoinPool.commonPool());
    Rounds rounds = new Rounds(recording, engine.join(), chosen, options);

    FileResult result = new FileResult(recording.name(), model, recording.absent());
    ReportDraft draft = new ReportDraft(model);
    ProgressLines progress = new ProgressLines(err, System::nanoTime);
    rounds.run(
        (window, diagnosis, pipeline) -> {
          result.add(window, diagnosis);
          if (report != null) {
            draft.add(window, diagnosis, pipeline);
          }
          progress.show(() -> "Checked " + Text.seconds(result.seconds()) + " of data...");
        });

    if (json) {
      CheckJson.print(result, out);
    } else {
      CheckTable.print(result, out);
    }
    out.flush();
    result.warnings().forEach(warning -> Text.warn(err, warning));
    if (report != null) {
      draft.write(result, Services.load(ReportWriter.class), report);
      err.println("Wrote " + report + ".");
    }
    if (repaired != null) {
      new RepairedCsv(result, err, progress).write(rounds, repaired);
      err.println("Wrote " + repaired + ".");
    }
    return result.count(Status.FAULTY) > 0 ? Main.FAULT_FOUND : 0;
  }

  private void checkOptions() throws IOException {
    if (!(falseAlarmRate > 0 && falseAlarmRate < 0.5)) {
      throw new InputException(
          "--false-alarm-rate must be above 0 and below 0.5, such as 0.001, not "
              + falseAlarmRate
              + ".");
    }
    if (tests < 1) {
      throw new InputException("--tests must be at least 1, not " + tests + ".");
    }
    List<Path> kept = new ArrayList<>(List.of(input, modelFile));
    if (report != null) {
      OutputFiles.check("--report", report, kept);
      kept.add(report);
    }
    if (repaired != null) {
      OutputFiles.check("--repaired", repaired, kept);
    }
  }
}
