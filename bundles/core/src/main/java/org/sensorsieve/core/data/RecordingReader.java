package org.sensorsieve.core.data;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Opens recording files of every supported format. The options are those of the command line
 * without their dashes, such as {@code rate} and {@code sensors}.
 */
public interface RecordingReader {
  /**
   * A recording that has been found but not opened. It holds no samples, and the entries of one
   * search share the few zips that they keep open.
   */
  interface Entry {
    /** The path as it was given, with the place in a zip after it. No two entries share a name. */
    String name();

    /** The files on disk that hold it: one, or one for each channel. Entries may share a zip. */
    List<Path> files();

    /** Its size as stored, to weigh progress by. */
    long bytes();

    /**
     * Reads as much as tells the sensors, the rate and the start. May be called again.
     *
     * @param warnings hears of what was skipped or assumed, also while the samples are read
     * @throws InputException if it is unreadable or ambiguous
     */
    Recording open(Consumer<String> warnings);

    /** The offset from UTC that its first time is written with, if any, once it has been opened. */
    default Optional<ZoneOffset> offset() {
      return Optional.empty();
    }

    /** The same, with the sensors that the file holds at one rate as a recording by themselves. */
    default List<Recording> openByRate(Consumer<String> warnings) {
      return List.of(open(warnings));
    }
  }

  /**
   * Finds the recordings in files: a zip may hold many, and files of one channel each make one
   * together. A bad file does not fail here, but when its entry is opened. Files that only
   * accompany a recording, such as a TDMS index, get no entry unless there is nothing else.
   *
   * @param files no folders
   * @return in the order of the files
   * @throws InputException if an option is wrong
   */
  List<Entry> find(List<Path> files, Map<String, String> options);

  /**
   * Opens a file that holds one recording.
   *
   * @param warnings hears of what was skipped or assumed
   * @throws InputException if the file is unreadable or ambiguous
   */
  Recording open(Path file, Map<String, String> options, Consumer<String> warnings);
}
