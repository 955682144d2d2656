package org.sensorsieve.lab.reproduce;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.control.FileVerb;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.pools.Ticker;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sieve reproduce}. */
@Command(
    name = "reproduce",
    sortOptions = false,
    description = "Runs the paper's experiments, and writes an HTML report and the numbers as CSV.")
@SuppressWarnings("NullAway.Init") // The command line sets the fields.
public final class ReproduceVerb implements FileVerb {
  /** Five minutes to train on: the paper's 25 seconds see too few vehicles to calibrate. */
  private static final int SECONDS = 600;

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write to.")
  private Path out;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description =
          "A healthy recording, of which the first 18 sensors are used. Default: the simulated bridge.")
  private @Nullable Path data;

  @Option(names = "--quick", description = "Fewer runs: a few minutes, and rough figures.")
  private boolean quick;

  @Option(
      names = "--only",
      paramLabel = "NAME",
      split = ",",
      description =
          "Some of cgt, three, banks, bgt, large, priors, discrepancy, orders, joint and rival.")
  private Set<Experiment> only = EnumSet.allOf(Experiment.class);

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws other traffic, faults and pools.")
  private long seed = 1;

  private Function<Path, Recording> files;

  @Override
  public void readWith(Function<Path, Recording> opener) {
    files = opener;
  }

  @Override
  public Integer call() throws IOException {
    Recording recording = data == null ? simulated() : files.apply(data);
    if (Files.exists(out) && !Files.isDirectory(out)) {
      throw new InputException("--out must be a folder, but " + out + " is a file.");
    }
    Files.createDirectories(out);
    if (!Files.isWritable(out)) {
      throw new InputException("There is no permission to write to " + out + ".");
    }
    Setup setup =
        new Setup(Services.load(Engine.class), recording, quick ? Effort.QUICK : Effort.FULL, seed);
    reproduce(setup, new TreeSet<>(only), out, spec.commandLine().getErr());
    spec.commandLine().getOut().println(out.resolve(Report.PAGE));
    return 0;
  }

  /**
   * Rewrites the report after each experiment, so that an interrupted run loses little. One that
   * the data is too poor for is named in the report; if all are, that is an error.
   */
  static void reproduce(Setup setup, Set<Experiment> experiments, Path out, PrintWriter err)
      throws IOException {
    List<String> notes = new ArrayList<>(List.of(describe(setup)));
    List<ResultTable> tables = new ArrayList<>();
    Ticker ticker = new Ticker(err);
    if (!Set.of(Experiment.LARGE, Experiment.PRIORS).containsAll(experiments)) {
      err.println("Training on the first half");
      setup
          .model(Setup.AUTOMATIC)
          .model()
          .report()
          .warnings()
          .forEach(w -> notes.add("Training warns: " + w));
    }
    int done = 0;
    for (Experiment experiment : experiments) {
      double share = (double) done++ / experiments.size();
      err.println("Experiment " + done + " of " + experiments.size() + ": " + experiment.label());
      setup.listen(runs -> ticker.report(experiment.label() + ", " + runs + " runs done", share));
      try {
        tables.addAll(experiment.run(setup));
      } catch (InputException e) {
        String note = "The experiment " + experiment.label() + " was not run. " + e.getMessage();
        if (tables.isEmpty() && done == experiments.size()) {
          throw new InputException(note, e);
        }
        notes.add(note);
        err.println("Warning: " + note.replaceAll("\\p{Cc}", " "));
      }
      ResultTable claims = Claims.of(tables);
      Report.write(
          out,
          notes,
          Stream.concat(Stream.of(claims), tables.stream())
              .filter(t -> !t.rows.isEmpty())
              .toList());
    }
  }

  private Recording simulated() {
    Bridge bridge = Bridge.builder().build();
    Window samples = bridge.start(seed).next((int) (SECONDS * bridge.rate()));
    return Recording.of("the simulated bridge", bridge.sensors(), samples);
  }

  private static String describe(Setup setup) {
    Effort effort = setup.effort;
    int sensors = setup.data.sensors().size();
    return String.format(
        Locale.ROOT,
        """
        Data: %s, %d of its %d sensors, at %s Hz. The first half trains a model of order 162 unless \
        a section says otherwise; faults are injected into up to 5,000 samples of the second. Seed %d. Each point has %d \
        runs in the sections on CGT's thresholds and on joint, %d with 1,000 sensors, and %d in the \
        other sections on detection; the runs share %d draws of the random pools.%s""",
        setup.data.name(),
        Math.min(sensors, Setup.SENSORS),
        sensors,
        ResultTable.text(setup.data.rate()),
        setup.seed,
        effort.runs(),
        effort.largeRuns(),
        effort.adaptiveRuns(),
        effort.designs(),
        effort.equals(Effort.FULL) ? "" : " So few runs give only rough figures.");
  }
}
