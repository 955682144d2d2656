package org.sensorsieve.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The ready-to-run folder that this program was started from. */
record Installation(Path home) {
  /** The folder that the launcher script names. */
  static Installation locate() {
    String home = System.getProperty("sieve.home");
    if (home == null) {
      throw new IllegalStateException("Start this command through the sieve launcher.");
    }
    return new Installation(Path.of(home).toAbsolutePath().normalize());
  }

  /** The files of one of its folders whose names end in a suffix, sorted by name. */
  List<Path> files(String folder, String suffix) throws IOException {
    try (Stream<Path> files = Files.list(home.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }
}
