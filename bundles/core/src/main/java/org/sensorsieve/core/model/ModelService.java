package org.sensorsieve.core.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;

/** Identifies, saves and loads models. Bad input throws {@code InputException}. */
public interface ModelService {
  /** Identifies the zones and their folds. {@code Engine.train} adds the coverage. */
  Model identify(List<Recording> recordings, TrainingOptions options, Progress progress);

  /** The same for slow tags. */
  Model identifyLevels(List<Recording> recordings, TrainingOptions options, Progress progress);

  /** The model with one more condition, identified from these recordings in the same zones. */
  Model addCondition(
      Model model, List<Recording> recordings, TrainingOptions options, Progress progress);

  /** Writes the file whole or not at all. */
  void save(Model model, Path file) throws IOException;

  Model load(Path file);
}
