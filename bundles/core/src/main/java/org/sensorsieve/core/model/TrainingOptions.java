package org.sensorsieve.core.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import org.sensorsieve.core.data.Wildcards;

/**
 * How to train.
 *
 * @param order the number of states, or empty to choose it from the data
 * @param supplied a JSON file with the user's own matrices; the recordings then only calibrate
 * @param workers runs parts of the work beside the calling thread, which works too and so never
 *     waits for a task that has not started
 * @param inputs tags that are known causes of what slow sensors read; they are taken on trust
 * @param angles slow tags that wrap at a full circle, whether or not their unit or their values
 *     show it
 */
public record TrainingOptions(
    OptionalInt order,
    Optional<Path> supplied,
    Executor workers,
    List<String> inputs,
    Wildcards angles) {
  public TrainingOptions {
    inputs = List.copyOf(inputs);
  }

  /** With no angles but those that training recognises. */
  public TrainingOptions(
      OptionalInt order, Optional<Path> supplied, Executor workers, List<String> inputs) {
    this(order, supplied, workers, inputs, new Wildcards(List.of()));
  }

  /** With no inputs but the setpoints and states that training recognises. */
  public TrainingOptions(OptionalInt order, Optional<Path> supplied, Executor workers) {
    this(order, supplied, workers, List.of());
  }

  /** The order from the data, on the calling thread. */
  public static TrainingOptions defaults() {
    return new TrainingOptions(OptionalInt.empty(), Optional.empty(), Runnable::run);
  }
}
