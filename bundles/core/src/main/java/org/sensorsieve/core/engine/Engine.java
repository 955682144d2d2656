package org.sensorsieve.core.engine;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;

/**
 * Trains models and diagnoses with them, for files and live data alike. Bad input throws {@code
 * InputException}; an interrupt ends the work with {@code CancellationException}.
 */
public interface Engine {
  /** The kind of model that it trains and judges with. */
  ModelKind kind();

  /**
   * Learns and calibrates a model from healthy recordings of one rate, matching sensors by name.
   */
  Model train(List<Recording> recordings, TrainingOptions options, Progress progress);

  /**
   * A model that knows the condition in these recordings as normal too, and keeps all that the
   * given one knows. It is refused if that would make a sensor's fault normal.
   *
   * @param memory that of the pipeline that watched the recordings, if one did
   */
  Model extend(
      Model model,
      List<Recording> recordings,
      Optional<Memory> memory,
      TrainingOptions options,
      Progress progress);

  /** Readies a model for diagnosis. Keep the result: it holds the bounded cache of pool gains. */
  Prepared prepare(Model model);

  /** A model that is ready for diagnosis. Safe to share between threads. */
  interface Prepared {
    /** A pipeline with no history. */
    Pipeline open(Strategy strategy, PipelineOptions options);

    /** Computes now what the first round would have to wait for. It reports after each zone. */
    default void warm(Executor workers, Progress progress) {}
  }
}
