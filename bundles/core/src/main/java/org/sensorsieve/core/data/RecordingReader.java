package org.sensorsieve.core.data;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** Opens recording files of every supported format. */
public interface RecordingReader {
  /**
   * Opens a file.
   *
   * @param options command-line options without their dashes, such as {@code rate} and {@code
   *     sensors}
   * @param warnings hears of what was skipped or assumed
   * @throws InputException if the file is unreadable or ambiguous
   */
  Recording open(Path file, Map<String, String> options, Consumer<String> warnings);
}
