package org.sensorsieve.cli.train;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import picocli.CommandLine.Option;

/**
 * What a user may say about a new model, in {@code train} and in a {@code check} that learns one.
 */
public final class Choices {
  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "vibration or slow, for all tags. Default: each tag's, as its values show.")
  @Nullable ModelKind kind;

  @Option(
      names = "--inputs",
      paramLabel = "LIST",
      description =
          "Known causes of what slow sensors read, such as load or air temperature, written as for --sensors. They are taken on trust.")
  @Nullable String causes;

  @Option(
      names = "--angles",
      paramLabel = "LIST",
      description =
          "Slow tags that wrap at a full circle, as Dir1,Dir2 or Dir*, if neither their unit nor their values show it.")
  @Nullable String angles;

  @Option(
      names = "--resample",
      paramLabel = "HZ",
      description = "Bring every recording down to this rate first. Slow tags are averaged.")
  @Nullable Double resample;

  public boolean anyGiven() {
    return kind != null || causes != null || angles != null || resample != null;
  }

  /** Learns a model with nothing but these choices, at the lowest rate that the recordings have. */
  public Model learn(
      Inputs inputs, FileOptions files, Optional<String> temperature, Console console) {
    return new Trainer(inputs, files, options(OptionalInt.empty(), Optional.empty()), console)
        .train(request(Optional.ofNullable(kind), temperature, true));
  }

  TrainingOptions options(OptionalInt order, Optional<Path> matrices) {
    return new TrainingOptions(
        order,
        matrices,
        ForkJoinPool.commonPool(),
        List.of(),
        Wildcards.parse(Objects.requireNonNullElse(angles, "")));
  }

  TrainingChoices request(
      Optional<ModelKind> chosen, Optional<String> temperature, boolean anyRates) {
    if (resample != null && !(resample > 0 && Double.isFinite(resample))) {
      throw new InputException("--resample must be a positive rate in Hz, not " + resample + ".");
    }
    return new TrainingChoices(
        chosen, Optional.ofNullable(causes), temperature, Optional.ofNullable(resample), anyRates);
  }
}
