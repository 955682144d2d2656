package org.sensorsieve.lab.evaluate;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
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
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.signal.Resampler;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.SizedFault;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sieve evaluate}. */
@Command(
    name = "evaluate",
    sortOptions = false,
    description = {
      "Injects faults into healthy recordings, and reports what is found.",
      "Unless told otherwise, it trains on the first half of FILE, and judges the second as one window."
    })
@SuppressWarnings("NullAway.Init") // The command line sets the fields.
public final class EvaluateVerb implements FileVerb {
  private static final int MOST_RUNS = 10_000;
  private static final String OF_VIBRATION = "spike,nonlinear,drift,noise,gain,flip";
  private static final String OF_LEVELS = "bias,ramp,gain";

  /** The first rows, which tell the kind of model. */
  private static final int TELLING_ROWS = 4096;

  @Spec private CommandSpec spec;

  @Parameters(arity = "0..*", paramLabel = "FILE", description = "Recordings without faults.")
  private List<Path> tested = List.of();

  @Option(
      names = "--fault",
      paramLabel = "KIND[:SIZE]",
      split = ",",
      description =
          "Default: "
              + OF_VIBRATION
              + ", or for slow tags "
              + OF_LEVELS
              + ". There are also offset, stuck, dropout, lag and none. With a size, as in gain:0.9 or creep:-0.01/h, each sensor is made faulty in turn.")
  private @Nullable List<String> named;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description =
          "vibration or slow. Default: from the data. Slow tags are always made faulty in turn.")
  private @Nullable ModelKind given;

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

  @Option(
      names = "--resample",
      paramLabel = "HZ",
      description = "Bring the recordings down to this rate first.")
  private @Nullable Double resample;

  @ArgGroup(
      validate = false,
      heading = "%nEach sensor faulty in turn, through the windows and hold of check:%n")
  private @Nullable InTurnOptions inTurn;

  private Function<Path, Recording> files;
  private final Map<Path, Recording> recordings = new HashMap<>();
  private ModelKind kind = ModelKind.VIBRATION;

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
    if (named != null && named.isEmpty()) {
      throw new InputException("--fault needs a kind, such as spike.");
    }
    sized(named == null ? List.of() : named);
    Strategy chosen = Services.strategy(strategy);
    PipelineOptions options = PipelineOptions.defaults().withTests(tests, true).withSeed(seed);
    InTurnOptions turns = inTurn == null ? new InTurnOptions() : inTurn;
    turns.check(tested);
    if (turns.simulated.isEmpty()
        && (tested.isEmpty() || (tested.size() > 1 && turns.training.isEmpty()))) {
      throw new InputException(
          "Give one FILE to halve, or FILEs to test on followed by --train and the files to train on.");
    }
    kind = kind(turns);
    boolean slow = kind == ModelKind.SLOW;
    List<String> faults =
        named == null ? List.of((slow ? OF_LEVELS : OF_VIBRATION).split(",", -1)) : named;
    List<SizedFault> sized = sized(faults);
    boolean usual =
        faults.stream().noneMatch(fault -> fault.contains(":"))
            && sized.stream().allMatch(fault -> fault.course() == SizedFault.Course.USUAL);
    if (inTurn == null && !sized.isEmpty() && usual && !slow) {
      onOneWindow(sized.stream().map(SizedFault::kind).toList(), chosen, options);
    } else if (spec.commandLine().getParseResult().hasMatchedOption("--runs")) {
      throw new InputException(
          "Each sensor is made faulty once, so --runs has no meaning here. Leave it out.");
    } else {
      inTurn(turns, sized, chosen, options);
    }
    return 0;
  }

  private static List<SizedFault> sized(List<String> faults) {
    return faults.stream()
        .filter(fault -> !fault.equalsIgnoreCase("none"))
        .map(SizedFault::parse)
        .distinct()
        .toList();
  }

  /** The user's, or that of the first recording to train on. */
  private ModelKind kind(InTurnOptions turns) {
    if (given != null || !turns.simulated.isEmpty()) {
      return given == null ? ModelKind.VIBRATION : given;
    }
    Recording first = opened(turns.training.isEmpty() ? tested.get(0) : turns.training.get(0));
    List<Nature> natures = new ArrayList<>();
    first.read(
        TELLING_ROWS,
        window -> {
          for (int s = natures.size(); s < window.sensors(); s++) {
            natures.add(Nature.of(window.channel(s), window.rate()));
          }
        });
    return Nature.kindOf(natures, first.rate());
  }

  private void inTurn(
      InTurnOptions turns, List<SizedFault> sized, Strategy chosen, PipelineOptions options) {
    PrintWriter err = spec.commandLine().getErr();
    List<Recording> training = turns.training.stream().map(this::open).toList();
    List<Recording> records = tested.stream().map(this::open).toList();
    if (!turns.simulated.isEmpty()) {
      Bridge bridge = Bridge.builder().build();
      training = List.of(atRate(bridge.recording(turns.simulated.get(0), seed)));
      records = List.of(atRate(bridge.recording(turns.simulated.get(1), seed + 1)));
    } else if (training.isEmpty()) {
      List<Excerpt> halves = Excerpt.halves(records.get(0));
      training = List.of(halves.get(0));
      records = List.of(halves.get(1));
    }
    err.println("Training");
    Engine engine = Services.engine(kind);
    Model model = engine.train(training, trainingOptions(turns.inputs), progress(err));
    warn(model.report(), err);
    List<String> faulty = turns.faulty(model);
    Engine.Prepared prepared = engine.prepare(model);
    Map<SizedFault, Turns> results = new LinkedHashMap<>();
    List<Turn> untouched = new ArrayList<>();
    for (List<Recording> history :
        turns.apart ? records.stream().map(List::of).toList() : List.of(records)) {
      InTurn trial = new InTurn(model, prepared, history, chosen, options);
      err.println("Checking " + Cells.printable(history.get(0).name()) + " untouched");
      untouched.add(trial.untouched());
      for (SizedFault fault : sized) {
        err.println("Injecting " + fault.label());
        results.merge(fault, trial.each(fault, turns.plan(seed), faulty), Turns::plus);
      }
    }
    InTurnReport report =
        new InTurnReport(
            strategy,
            model.sensors().size() - KnownCauses.of(model).size(),
            kind,
            model.rate(),
            turns.within,
            results,
            untouched);
    if (json) {
      report.printJson(spec.commandLine().getOut());
    } else {
      report.printTable(spec.commandLine().getOut());
    }
  }

  private void onOneWindow(List<FaultKind> kinds, Strategy chosen, PipelineOptions options) {
    PrintWriter err = spec.commandLine().getErr();
    Recording recording = open(tested.get(0));
    err.println("Training on the first half");
    Evaluation evaluation =
        Evaluation.train(
            Services.engine(kind), recording, trainingOptions(List.of()), progress(err));
    warn(evaluation.model().report(), err);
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
  }

  private Recording open(Path file) {
    return atRate(opened(file));
  }

  /** Once, so that its warnings are given once. */
  private Recording opened(Path file) {
    return recordings.computeIfAbsent(file, files);
  }

  private Recording atRate(Recording recording) {
    if (resample == null) {
      return recording;
    }
    if (!(resample > 0
        && (resample < recording.rate() || Resampler.sameRate(resample, recording.rate())))) {
      throw new InputException(
          "--resample must be above 0 and at most the %s Hz of %s."
              .formatted(recording.rate(), recording.name()));
    }
    return Resampler.resample(recording, resample, kind);
  }

  private TrainingOptions trainingOptions(List<String> inputs) {
    return new TrainingOptions(
        order == null ? OptionalInt.empty() : OptionalInt.of(order),
        Optional.empty(),
        ForkJoinPool.commonPool(),
        inputs);
  }

  private static Progress progress(PrintWriter err) {
    AtomicInteger quarters = new AtomicInteger();
    return (stage, share) -> {
      int reached = (int) (4 * share);
      if (reached < 4 && quarters.getAndAccumulate(reached, Math::max) < reached) {
        err.println("  " + 25 * reached + "%: " + Cells.printable(stage));
      }
    };
  }

  private static void warn(TrainingReport report, PrintWriter err) {
    Stream.concat(
            report.leftOut().stream().map(out -> out.sensor() + " is left out: " + out.reason()),
            report.warnings().stream())
        .forEach(warning -> err.println("Warning: " + Cells.printable(warning)));
  }
}
