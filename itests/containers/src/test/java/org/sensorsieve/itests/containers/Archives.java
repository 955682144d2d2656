package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Unpacks what the build has packed. */
final class Archives {
  private Archives() {}

  /** Unpacks one of our zips and returns its top folder. */
  static Path unzip(Path zip, Path into) throws IOException {
    try (ZipFile file = new ZipFile(zip.toFile())) {
      for (ZipEntry entry : file.stream().filter(any -> !any.isDirectory()).toList()) {
        Path path = into.resolve(entry.getName());
        Files.createDirectories(path.getParent());
        Files.copy(file.getInputStream(entry), path);
      }
    }
    return into.resolve(Built.name());
  }

  /** Copies a folder with all that is in it. */
  static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (Path path : list(from)) {
      Path copy = to.resolve(path.getFileName());
      if (Files.isDirectory(path)) {
        copy(path, copy);
      } else {
        // Not Files.copy, which would keep a file read-only.
        Files.write(copy, Files.readAllBytes(path));
      }
    }
  }

  static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
