package org.sensorsieve.cli.check;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.archive.RecordingHistory;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.RoundListener;
import org.sensorsieve.cli.history.StateFile;
import org.sensorsieve.cli.output.RepairedCsv;
import org.sensorsieve.cli.output.ReportDraft;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.Trends;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;

/** The check of one group of tags, which reads the files by itself at its own rate. */
final class GroupCheck {
  /**
   * What all groups of a run share.
   *
   * @param mixed whether there are several
   */
  record Setting(
      Inputs inputs,
      FileOptions files,
      Outputs outputs,
      Strategy strategy,
      PipelineOptions options,
      Optional<String> temperature,
      boolean mixed,
      Console console) {}

  private final Model model;
  private final StateFile before;
  private final List<Replacement> replacements;
  private final Setting setting;
  private final CheckResult result;
  private final ReportDraft draft;
  private final CompletableFuture<Engine.Prepared> engine;
  private Optional<RecordingHistory> archive = Optional.empty();
  private Optional<Pipeline> pipeline = Optional.empty();

  /**
   * Passes over the replacements that an earlier run has carried out, so that a job may go on
   * naming them.
   */
  GroupCheck(Model model, StateFile before, List<Replacement> given, Setting setting) {
    this.model = model;
    this.before = before;
    this.setting = setting;
    Trends trends = before.history().trends();
    replacements =
        given.stream()
            .filter(
                each ->
                    each.time()
                        .filter(
                            trends.calibration(model.sensors().get(each.sensor())).replacements()
                                ::contains)
                        .isEmpty())
            .toList();
    result = new CheckResult(model, before.history(), setting.options().gainTolerance());
    draft = new ReportDraft(result);
    // The engine gets ready while the layout of the files is worked out.
    engine =
        CompletableFuture.supplyAsync(
            () -> {
              Engine.Prepared prepared = Services.engine(model.kind()).prepare(model);
              prepared.warm(ForkJoinPool.commonPool(), Progress.NONE);
              return prepared;
            });
  }

  /** Reads and judges all the data. Returns why there was none to judge, if there was none. */
  Optional<InputException> judge() {
    Outputs outputs = setting.outputs();
    try (Rounds rounds = rounds(outputs.report == null ? result : result.and(draft))) {
      RecordingHistory files;
      RecordingHistory.Coverage coverage;
      try {
        files =
            new RecordingHistory(
                setting.inputs(),
                setting.files(),
                model,
                setting.mixed(),
                setting.temperature(),
                Optional.ofNullable(outputs.state).map(kept -> before.ledger()),
                setting.console());
        coverage = files.read(rounds);
      } catch (InputException problem) {
        if (rounds.hasBegun()) {
          throw problem;
        }
        result.abandon(before.ledger(), String.valueOf(problem.getMessage()));
        return Optional.of(problem);
      }
      archive = Optional.of(files);
      files.zone().ifPresent(before.history()::setZone);
      pipeline = Optional.of(rounds.finish(coverage.ledger().end()));
      result.finish(coverage);
      for (Replacement early : rounds.outstanding()) {
        setting
            .console()
            .warn(
                "The data ends before "
                    + model.sensors().get(early.sensor())
                    + " was replaced. Give --replaced again with later data.");
      }
      return Optional.empty();
    } finally {
      setting.console().finish();
    }
  }

  CheckResult result() {
    return result;
  }

  ReportDraft draft() {
    return draft;
  }

  /** What the next run goes on from. */
  StateFile state() {
    return new StateFile(
        result.coverage().ledger(),
        before.history(),
        pipeline.map(Pipeline::memory).or(before::memory));
  }

  /** Reads the data once more, and writes it mended. */
  void repair(Path file) throws IOException {
    RepairedCsv.write(
        result,
        file,
        setting.console(),
        repair ->
            archive.ifPresent(
                files -> {
                  try (Rounds again = rounds(repair)) {
                    files.readAgain(
                        "Repairing",
                        repair.needsRounds()
                            ? again
                            : piece -> repair.skipped(piece.cut().window()));
                    again.finish(Optional.empty());
                  }
                }));
  }

  private Rounds rounds(RoundListener listener) {
    return new Rounds(this::open, setting.options().onDelay(), replacements, listener);
  }

  /**
   * Data with fewer windows than the on-delay raises a flag with those it has, unless more will
   * come.
   */
  private Pipeline open(int windows) {
    PipelineOptions options = setting.options();
    Path state = setting.outputs().state;
    Pipeline opened =
        engine
            .join()
            .open(
                setting.strategy(),
                state == null ? options.withDelays(windows, options.offDelay()) : options);
    try {
      before.memory().ifPresent(opened::recall);
    } catch (InputException problem) {
      throw new InputException(state + ": " + problem.getMessage(), problem);
    }
    return opened;
  }
}
