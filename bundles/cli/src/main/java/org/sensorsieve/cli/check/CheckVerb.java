package org.sensorsieve.cli.check;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.cli.archive.Archive;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.StateFile;
import org.sensorsieve.cli.output.CheckJson;
import org.sensorsieve.cli.output.CheckTable;
import org.sensorsieve.cli.output.Exports;
import org.sensorsieve.cli.output.RepairedCsv;
import org.sensorsieve.cli.output.ReportDraft;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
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
      "Diagnoses the sensors of a recording, or of many as one history.",
      "Exits with status 1 if one is faulty."
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class CheckVerb implements Verb {
  private static final int FAULT_FOUND = 1;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings, folders, or patterns such as \"data/**/*.csv\".")
  private List<String> arguments;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "A file that train wrote.")
  private Path modelFile;

  @Option(names = "--json", description = "Print one JSON object in place of the table.")
  private boolean json;

  @Mixin private final Outputs outputs = new Outputs();

  @Option(
      names = "--replaced",
      paramLabel = "SENSOR[@TIME]",
      description =
          "This sensor was replaced or recalibrated: learn its new baseline. May be repeated.")
  private List<String> replaced = List.of();

  @Option(
      names = "--temperature",
      paramLabel = "LIST",
      description = "Columns that tell the structure's temperature, written as for --sensors.")
  private @Nullable String temperature;

  @Option(
      names = "--gain-tolerance",
      paramLabel = "SHARE",
      description = "By which a gain may be off without a flag. Default: ${DEFAULT-VALUE}.")
  private double gainTolerance = PipelineOptions.defaults().gainTolerance();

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

  public CheckVerb(FileOptions files) {
    this.files = files;
  }

  @Override
  public Integer call() throws IOException {
    PipelineOptions options = options();
    Console console = new Console(spec.commandLine().getErr());
    Inputs inputs =
        Inputs.of(arguments, file -> Inputs.same(file, modelFile) || outputs.owns(file));
    outputs.check(Stream.concat(inputs.files().stream(), Stream.of(modelFile)).toList());
    Strategy chosen = Services.strategy(strategy);
    Model model = Services.load(ModelService.class).load(modelFile);
    StateFile before =
        outputs.state != null && Files.exists(outputs.state)
            ? StateFile.read(outputs.state, model.sensors())
            : StateFile.blank();
    List<Replacement> replacements = replacements(model, before, console);
    // The engine gets ready while the layout of the files is worked out.
    CompletableFuture<Engine.Prepared> engine =
        CompletableFuture.supplyAsync(() -> Services.load(Engine.class).prepare(model));
    Archive archive =
        new Archive(
            inputs,
            files,
            model,
            Optional.ofNullable(temperature),
            Optional.ofNullable(outputs.state).map(kept -> before.ledger()),
            console);
    IntFunction<Pipeline> pipelines =
        windows -> open(engine.join(), chosen, options, windows, before);

    CheckResult result = new CheckResult(model, before.history(), gainTolerance);
    ReportDraft draft = new ReportDraft(model);
    Pipeline pipeline;
    try (Rounds rounds =
        new Rounds(
            pipelines,
            options.onDelay(),
            replacements,
            outputs.report == null ? result : result.and(draft))) {
      Archive.Coverage coverage = archive.read(rounds);
      pipeline = rounds.finish(coverage.ledger().end());
      result.finish(coverage);
      for (Replacement early : rounds.outstanding()) {
        console.warn(
            "The data ends before "
                + model.sensors().get(early.sensor())
                + " was replaced. Give --replaced again with later data.");
      }
    } finally {
      console.finish();
    }

    print(result, console);
    if (outputs.report != null) {
      draft.write(result, Services.load(ReportWriter.class), outputs.report);
    }
    if (outputs.spans != null) {
      Exports.spans(result, outputs.spans);
    }
    if (outputs.calibration != null) {
      Exports.calibration(result, outputs.calibration);
    }
    if (outputs.repaired != null) {
      RepairedCsv.write(
          result,
          outputs.repaired,
          console,
          repair -> {
            try (Rounds again = new Rounds(pipelines, options.onDelay(), replacements, repair)) {
              archive.readAgain(
                  "Repairing",
                  repair.needsRounds() ? again : piece -> repair.skipped(piece.cut().window()));
              again.finish(Optional.empty());
            }
          });
    }
    // Last, so that a run that fails is simply repeated.
    if (outputs.state != null && !spec.commandLine().getOut().checkError()) {
      new StateFile(result.coverage().ledger(), before.history(), Optional.of(pipeline.memory()))
          .write(outputs.state);
    }
    outputs.all().values().forEach(file -> console.say("Wrote " + file + "."));
    return result.count(Status.FAULTY) > 0 ? FAULT_FOUND : 0;
  }

  /**
   * Data with fewer windows than the on-delay raises a flag with those it has, unless more will
   * come.
   */
  private Pipeline open(
      Engine.Prepared engine,
      Strategy chosen,
      PipelineOptions options,
      int windows,
      StateFile before) {
    Pipeline pipeline =
        engine.open(
            chosen,
            outputs.state == null ? options.withDelays(windows, options.offDelay()) : options);
    try {
      before.memory().ifPresent(pipeline::recall);
    } catch (InputException problem) {
      throw new InputException(outputs.state + ": " + problem.getMessage(), problem);
    }
    return pipeline;
  }

  /** Without those that an earlier run has carried out, so that a job may go on naming them. */
  private List<Replacement> replacements(Model model, StateFile before, Console console) {
    List<Replacement> given =
        replaced.stream()
            .map(text -> Replacement.parse(text, model.sensors(), files.zone()))
            .distinct()
            .toList();
    if (outputs.state != null && given.stream().anyMatch(each -> each.time().isEmpty())) {
      console.warn(
          "--replaced without a time acts in every run, and would learn a later fault as normal. Give it only this once.");
    }
    return given.stream()
        .filter(
            each ->
                each.time()
                    .filter(
                        before
                                .history()
                                .trends()
                                .calibration(model.sensors().get(each.sensor()))
                                .replacements()
                            ::contains)
                    .isEmpty())
        .toList();
  }

  private void print(CheckResult result, Console console) throws IOException {
    PrintWriter out = new PrintWriter(spec.commandLine().getOut(), false);
    if (json) {
      CheckJson.print(result, out);
    } else {
      CheckTable.print(result, out);
    }
    out.flush();
    result.warnings().forEach(console::warn);
  }

  private PipelineOptions options() {
    if (!(falseAlarmRate > 0 && falseAlarmRate < 0.5)) {
      throw new InputException(
          "--false-alarm-rate must be above 0 and below 0.5, such as 0.001, not "
              + falseAlarmRate
              + ".");
    }
    if (tests < 1) {
      throw new InputException("--tests must be at least 1, not " + tests + ".");
    }
    if (!(gainTolerance >= 0 && gainTolerance < 1)) {
      throw new InputException(
          "--gain-tolerance must be a share from 0 to below 1, such as 0.05 for 5%, not "
              + gainTolerance
              + ".");
    }
    return PipelineOptions.defaults()
        .withStatistic(statistic, falseAlarmRate)
        .withTests(tests, true)
        .withGainTolerance(gainTolerance)
        .withSeed(seed)
        .withWorkers(ForkJoinPool.commonPool());
  }
}
