package org.sensorsieve.cli.train;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.archive.OutputFiles;
import org.sensorsieve.cli.archive.Period;
import org.sensorsieve.cli.archive.Unwatched;
import org.sensorsieve.cli.archive.Wanted;
import org.sensorsieve.cli.history.StateFile;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sieve train}. */
@Command(
    name = "train",
    sortOptions = false,
    description = {
      "Learns a model from recordings, and leaves out the spans in which a sensor is wrong.",
      "Each file is a record of its own, and sensors are matched by name."
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class TrainVerb implements Verb {
  private static final String RECORDING_NAME =
      "(?is).*\\.(csv|tsv|txt|dat|lvm|uff|unv|tdms|zip|v2|mat|h5|hdf5|npy|npz)(\\.gz)?";

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings, folders, or patterns such as \"data/**/*.csv\".")
  private List<String> arguments;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  private Path output;

  @Mixin private final Choices choices = new Choices();

  @Mixin private final Period period = new Period();

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "The number of states. Default: chosen from the data.")
  private @Nullable Integer order;

  @Option(
      names = "--matrices",
      paramLabel = "FILE.json",
      description = "Use your own model; the recordings then only calibrate it.")
  private @Nullable Path matrices;

  @Option(
      names = "--temperature",
      paramLabel = "LIST",
      description =
          "Columns that tell the temperature, written as for --sensors. They are left out of the model.")
  private @Nullable String temperature;

  @Option(
      names = "--extend",
      paramLabel = "MODEL",
      description =
          "This is normal too: add the recordings' condition to all that this model knows. Its file is kept.")
  private @Nullable Path extended;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description =
          "With --extend: the state file of check, which knows of flags and replaced sensors. It is only read.")
  private @Nullable Path state;

  @Mixin private final FileOptions files;

  public TrainVerb(FileOptions files) {
    this.files = files;
  }

  @Override
  public Integer call() throws IOException {
    checkOptions();
    List<Path> others = Stream.of(matrices, extended, state).filter(Objects::nonNull).toList();
    Inputs inputs =
        Inputs.of(
            arguments,
            file ->
                (Inputs.same(file, output) && OutputFiles.isModel(file))
                    || others.stream().anyMatch(other -> Inputs.same(other, file)));
    OutputFiles.check(
        "--out", output, Stream.concat(inputs.files().stream(), others.stream()).toList());
    Console console = new Console(spec.commandLine().getErr());
    ModelService models = Services.load(ModelService.class);
    files.limitTo(period);
    TrainingOptions options =
        choices.options(
            order == null ? OptionalInt.empty() : OptionalInt.of(order),
            Optional.ofNullable(matrices));
    Trainer trainer = new Trainer(inputs, files, options, console);
    Model model;
    if (extended == null) {
      Optional<ModelKind> chosen =
          matrices != null ? Optional.of(ModelKind.VIBRATION) : Optional.ofNullable(choices.kind);
      model = trainer.train(choices.request(chosen, Optional.ofNullable(temperature), false));
    } else {
      Model old = models.load(extended);
      Unwatched.warning(Unwatched.in(files.find(inputs.files(), Wanted.ALL), old))
          .ifPresent(console::warn);
      model =
          trainer.extend(
              old,
              state == null
                  ? old.groups().stream().map(group -> StateFile.blank()).toList()
                  : StateFile.read(state, old));
    }
    models.save(model, output);
    PrintWriter out = new PrintWriter(spec.commandLine().getOut(), false);
    TrainingSummary.print(model, trainer.skipped(), output, out);
    out.flush();
    model.groups().forEach(group -> group.report().warnings().forEach(console::warn));
    return 0;
  }

  private void checkOptions() {
    if (order != null && order < 1) {
      throw new InputException("--order must be at least 1, not " + order + ".");
    }
    if (order != null && matrices != null) {
      throw new InputException("--matrices sets the order. Leave out --order.");
    }

    if (extended != null && (order != null || choices.resample != null || matrices != null)) {
      throw new InputException(
          "--extend keeps the model's rate and matrices. Leave out --order, --resample and --matrices.");
    }
    if (extended != null
        && (choices.kind != null || choices.causes != null || choices.angles != null)) {
      throw new InputException(
          "--extend keeps the model's kind and inputs. Leave out --kind and --inputs, and --angles too.");
    }
    if (matrices != null && (choices.kind == ModelKind.SLOW || choices.causes != null)) {
      throw new InputException(
          "--matrices is a model of vibration, and names its own inputs. Leave out --kind and --inputs.");
    }
    if (extended == null && state != null) {
      throw new InputException("--state is of use only with --extend. Leave it out.");
    }
    // "--out *.csv" hands the first recording to --out.
    if (Files.exists(output) && output.toString().matches(RECORDING_NAME)) {
      throw new InputException(
          "--out would overwrite "
              + output
              + ", which is named like a recording. Name another file.");
    }
    Set<String> seen = new HashSet<>();
    for (String input : arguments) {
      if (!seen.add(input)) {
        throw new InputException(
            input + " is given twice, which would spoil the calibration. Give it once.");
      }
    }
  }
}
