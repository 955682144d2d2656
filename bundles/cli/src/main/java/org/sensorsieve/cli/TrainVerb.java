package org.sensorsieve.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.control.FileVerb;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.signal.Resampler;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sieve train}. */
@Command(
    name = "train",
    sortOptions = false,
    description = {
      "Learns a model from healthy recordings.",
      "Each file is a record of its own, and sensors are matched by name."
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class TrainVerb implements FileVerb {
  private static final String RECORDING_NAME =
      "(?is).*\\.(csv|tsv|txt|dat|lvm|uff|unv|tdms)(\\.gz)?";

  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Recordings of healthy sensors.")
  private List<Path> inputs;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  private Path output;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "The number of states. Default: chosen from the data.")
  private @Nullable Integer order;

  @Option(
      names = "--resample",
      paramLabel = "HZ",
      description = "Bring every recording down to this rate first.")
  private @Nullable Double resample;

  @Option(
      names = "--matrices",
      paramLabel = "FILE.json",
      description = "Use your own model; the recordings then only calibrate it.")
  private @Nullable Path matrices;

  private Function<Path, Recording> files;

  @Override
  public void readWith(Function<Path, Recording> files) {
    this.files = files;
  }

  @Override
  public Integer call() throws IOException {
    checkOptions();
    PrintWriter err = spec.commandLine().getErr();
    List<Recording> recordings = atOneRate(inputs.stream().map(files).toList());
    err.println(
        "Training on "
            + Text.count(recordings.size(), "recording")
            + " at "
            + Text.hertz(recordings.get(0).rate())
            + "...");
    TrainingOptions options =
        new TrainingOptions(
            order == null ? OptionalInt.empty() : OptionalInt.of(order),
            Optional.ofNullable(matrices),
            ForkJoinPool.commonPool());
    Model model =
        Services.load(Engine.class)
            .train(recordings, options, new ProgressLines(err, System::nanoTime));
    Services.load(ModelService.class).save(model, output);
    PrintWriter out = new PrintWriter(spec.commandLine().getOut(), false);
    TrainingSummary.print(model, output, out);
    out.flush();
    model.report().warnings().forEach(warning -> Text.warn(err, warning));
    return 0;
  }

  private void checkOptions() throws IOException {
    if (order != null && order < 1) {
      throw new InputException("--order must be at least 1, not " + order + ".");
    }
    if (order != null && matrices != null) {
      throw new InputException("--matrices sets the order. Leave out --order.");
    }
    if (resample != null && !(resample > 0 && Double.isFinite(resample))) {
      throw new InputException("--resample must be a positive rate in Hz, not " + resample + ".");
    }
    OutputFiles.check(
        "--out", output, Stream.concat(inputs.stream(), Stream.ofNullable(matrices)).toList());
    // "--out *.csv" hands the first recording to --out.
    if (Files.exists(output) && output.toString().matches(RECORDING_NAME)) {
      throw new InputException(
          "--out would overwrite "
              + output
              + ", which is named like a recording. Name another file.");
    }
    Set<Path> seen = new HashSet<>();
    for (Path input : inputs) {
      if (!seen.add(input.toAbsolutePath().normalize())) {
        throw new InputException(
            input + " is given twice, which would spoil the calibration. Give it once.");
      }
    }
  }

  private List<Recording> atOneRate(List<Recording> recordings) {
    Recording slowest = Collections.min(recordings, Comparator.comparingDouble(Recording::rate));
    Recording fastest = Collections.max(recordings, Comparator.comparingDouble(Recording::rate));
    String cure = "--resample " + Text.number(slowest.rate(), 6);
    if (resample == null && !Resampler.sameRate(slowest.rate(), fastest.rate())) {
      throw new InputException(
          fastest.name()
              + " has "
              + Text.hertz(fastest.rate())
              + ", but "
              + slowest.name()
              + " has "
              + Text.hertz(slowest.rate())
              + ". Give "
              + cure
              + " to train at the lower rate.");
    }
    double rate = resample == null ? recordings.get(0).rate() : resample;
    if (rate > slowest.rate() && !Resampler.sameRate(slowest.rate(), rate)) {
      throw new InputException(
          slowest.name()
              + " has only "
              + Text.hertz(slowest.rate())
              + ", and resampling cannot add what was not measured. Give "
              + cure
              + " or less.");
    }
    return recordings.stream().map(recording -> Resampler.resample(recording, rate)).toList();
  }
}
