package org.sensorsieve.cli.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.model.ModelService;

/** Checks where a result will go before the work starts, so that neither work nor data is lost. */
public final class OutputFiles {
  private OutputFiles() {}

  /** Refuses a place that cannot be written, or that holds one of the files to keep. */
  public static void check(String option, Path output, List<Path> kept) throws IOException {
    Path folder = output.toAbsolutePath().getParent();
    if (folder == null || (Files.exists(output) && !Files.isRegularFile(output))) {
      throw new InputException(option + " " + output + " is a folder or a device. Name a file.");
    }
    if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new InputException(
          option + " " + output + ": the folder " + folder + " is missing or cannot be written.");
    }
    for (Path other : kept) {
      if (output.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize())
          || (Files.exists(output) && Files.exists(other) && Files.isSameFile(output, other))) {
        throw new InputException(option + " would overwrite " + other + ". Name another file.");
      }
    }
  }

  /** Whether a file is a model, as an earlier run may have written among the recordings. */
  public static boolean isModel(Path file) {
    try {
      Services.load(ModelService.class).load(file);
      return true;
    } catch (InputException noModel) {
      return false;
    }
  }
}
