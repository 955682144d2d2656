package org.sensorsieve.cli.check;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.archive.Period;
import org.sensorsieve.cli.archive.Unwatched;
import org.sensorsieve.cli.archive.Wanted;
import org.sensorsieve.cli.history.CheckRun;
import org.sensorsieve.cli.history.StateFile;
import org.sensorsieve.cli.history.StateLock;
import org.sensorsieve.cli.output.CheckJson;
import org.sensorsieve.cli.output.CheckTable;
import org.sensorsieve.cli.output.Exports;
import org.sensorsieve.cli.output.Reports;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.cli.train.Choices;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.engine.Tolerances;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import picocli.CommandLine.ArgGroup;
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
      "Without --model it learns from the same data, in which most sensors must be right most of the time.",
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
      paramLabel = "MODEL",
      description = "A file that train wrote. Default: learn from the recordings themselves.")
  private @Nullable Path modelFile;

  @Mixin private final Period period = new Period();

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
      names = "--bias-tolerance",
      paramLabel = "LIST=SIZE",
      description =
          "The error that matters in some slow sensors, in their unit, as T*=0.5. A smaller bias raises no flag. May be repeated.")
  private List<String> tolerances = new ArrayList<>();

  @Option(
      names = "--logger",
      paramLabel = "LIST",
      description =
          "Sensors that share a logger, as S1,S2 or North*. Give it once for each logger.")
  private List<String> loggers = new ArrayList<>();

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

  @ArgGroup(validate = false, heading = "%nLearning, without --model:%n")
  private Choices choices = new Choices();

  @Mixin private final FileOptions files;

  public CheckVerb(FileOptions files) {
    this.files = files;
  }

  @Override
  public Integer call() throws IOException {
    PipelineOptions options = options();
    Console console = new Console(spec.commandLine().getErr());
    requireUsage();
    files.limitTo(period);
    Inputs inputs =
        Inputs.of(
            arguments,
            file -> (modelFile != null && Inputs.same(file, modelFile)) || outputs.owns(file));
    List<Path> kept = Stream.concat(inputs.files().stream(), Stream.ofNullable(modelFile)).toList();
    outputs.check(kept, 1);
    Strategy chosen = Services.strategy(strategy);
    Model model =
        modelFile == null
            ? choices.learn(inputs, files, Optional.ofNullable(temperature), console)
            : Services.load(ModelService.class).load(modelFile);
    if (modelFile == null) {
      model.groups().forEach(group -> group.report().warnings().forEach(console::warn));
    }
    outputs.check(kept, model.groups().size());
    requireNames(model, options);
    if (outputs.model != null) {
      Services.load(ModelService.class).save(model, outputs.model);
    }
    GroupCheck.Setting setting =
        new GroupCheck.Setting(
            inputs,
            files,
            outputs,
            chosen,
            options,
            Optional.ofNullable(temperature),
            !model.others().isEmpty(),
            console);
    Path state = outputs.state;
    if (state == null) {
      return check(model, StateFile.blank(model), setting);
    }
    StateLock lock = StateLock.take(state, console::warn);
    try (lock) {
      return check(
          model,
          Files.exists(state) ? StateFile.read(state, model) : StateFile.blank(model),
          setting);
    }
  }

  private void requireUsage() {
    if (modelFile != null && (choices.anyGiven() || outputs.model != null)) {
      throw new InputException(
          "--model is learnt already. Leave out --kind, --inputs, --angles, --resample and --save-model.");
    } else if (outputs.state != null && modelFile == null) {
      throw new InputException(
          "--state needs --model, so that every run compares with the same. Keep this run's with --save-model.");
    } else if (outputs.state != null && period.isGiven()) {
      throw new InputException(
          "--state goes on where the last run stopped. Leave out --from and --to.");
    }
  }

  /** The groups read only their own columns, so this takes one more look. */
  private List<String> unwatched(Model model, GroupCheck.Setting setting) {
    List<String> unknown =
        modelFile == null
            ? List.of()
            : Unwatched.in(files.find(setting.inputs().files(), Wanted.ALL), model);
    Predicate<String> warm = Wildcards.parse(setting.temperature().orElse("")).matcher();
    return unknown.stream().filter(warm.negate()).toList();
  }

  private int check(Model model, List<StateFile> before, GroupCheck.Setting setting)
      throws IOException {
    Console console = setting.console();
    List<GroupCheck> groups = groups(model, before, setting);
    judge(groups);
    if (modelFile == null) {
      groups.forEach(group -> group.result().addWhatTrainingFound());
    }
    CheckRun run =
        new CheckRun(
            groups.stream().map(GroupCheck::result).toList(),
            unwatched(model, setting),
            modelFile == null);
    print(run, console);
    if (outputs.report != null) {
      String title =
          setting.inputs().name(arguments)
              + (modelFile == null
                  ? ", checked against itself"
                  : ", checked with " + modelFile.getFileName());
      Services.load(ReportWriter.class)
          .write(
              Reports.of(title, run, groups.stream().map(GroupCheck::draft).toList()),
              outputs.report);
    }
    if (outputs.spans != null) {
      Exports.spans(run, outputs.spans);
    }
    if (outputs.calibration != null) {
      Exports.calibration(run, outputs.calibration);
    }
    List<Path> repaired = outputs.repairedFiles(groups.size());
    for (int g = 0; g < repaired.size(); g++) {
      groups.get(g).repair(repaired.get(g));
    }
    // Last, so that a run that fails is simply repeated.
    if (outputs.state != null && !spec.commandLine().getOut().checkError()) {
      StateFile.write(
          Stream.concat(groups.stream().map(GroupCheck::state), before.stream().skip(groups.size()))
              .toList(),
          outputs.state);
    }
    Stream.concat(outputs.all().values().stream(), repaired.stream().skip(1))
        .forEach(file -> console.say("Wrote " + file + "."));
    return run.count(Status.FAULTY) > 0 ? FAULT_FOUND : 0;
  }

  private List<GroupCheck> groups(Model model, List<StateFile> before, GroupCheck.Setting setting) {
    List<String> sensors =
        model.groups().stream()
            .flatMap(
                group ->
                    group.sensors().stream().filter(name -> !KnownCauses.of(group).contains(name)))
            .toList();
    List<Replacement> given =
        replaced.stream()
            .map(text -> Replacement.parse(text, sensors, files.zone()))
            .distinct()
            .toList();
    if (outputs.state != null && given.stream().anyMatch(each -> each.time().isEmpty())) {
      setting
          .console()
          .warn(
              "--replaced without a time acts in every run, and would learn a later fault as normal. Give it only this once.");
    }
    List<GroupCheck> groups = new ArrayList<>();
    for (Model group : model.groups()) {
      groups.add(
          new GroupCheck(
              group,
              before.get(groups.size()),
              given.stream()
                  .flatMap(each -> each.within(sensors, group.sensors()).stream())
                  .toList(),
              setting));
    }
    return groups;
  }

  private static void requireNames(Model model, PipelineOptions options) {
    options.loggers().forEach(logger -> requireNames("--logger", logger, "", model.groups()));
    List<Model> slow =
        model.groups().stream().filter(group -> group.kind() == ModelKind.SLOW).toList();
    options
        .tolerances()
        .entries()
        .forEach(entry -> requireNames("--bias-tolerance", entry.sensors(), "slow ", slow));
  }

  private static void requireNames(
      String option, Wildcards names, String kind, List<Model> groups) {
    for (String pattern : names.patterns()) {
      if (groups.stream()
          .flatMap(group -> group.sensors().stream())
          .noneMatch(new Wildcards(List.of(pattern)).matcher())) {
        throw new InputException(
            option + " names " + pattern + ", and the model has no such " + kind + "sensor.");
      }
    }
  }

  /** A group for which there is no data is unknown, unless there is none for any. */
  private static void judge(List<GroupCheck> groups) {
    List<InputException> refusals =
        groups.stream().flatMap(group -> group.judge().stream()).toList();
    if (refusals.size() == groups.size()) {
      throw refusals.get(0);
    }
  }

  private void print(CheckRun run, Console console) throws IOException {
    PrintWriter out = new PrintWriter(spec.commandLine().getOut(), false);
    if (json) {
      CheckJson.print(run, out);
    } else {
      CheckTable.print(run, out);
    }
    out.flush();
    run.warnings().forEach(console::warn);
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
        .withTolerances(Tolerances.parse(tolerances, "--bias-tolerance"))
        .withLoggers(loggers.stream().map(Wildcards::parse).toList())
        .withSeed(seed)
        .withWorkers(ForkJoinPool.commonPool());
  }
}
