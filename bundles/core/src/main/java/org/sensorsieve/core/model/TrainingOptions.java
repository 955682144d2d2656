package org.sensorsieve.core.model;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Executor;

/**
 * How to train.
 *
 * @param order the number of states, or empty to choose it from the data
 * @param supplied a JSON file with the user's own matrices; the recordings then only calibrate
 * @param workers runs parts of the work beside the calling thread, which works too and so never
 *     waits for a task that has not started
 */
public record TrainingOptions(OptionalInt order, Optional<Path> supplied, Executor workers) {
  /** The order from the data, on the calling thread. */
  public static TrainingOptions defaults() {
    return new TrainingOptions(OptionalInt.empty(), Optional.empty(), Runnable::run);
  }
}
