package org.sensorsieve.itests.support;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Skips a test that lacks a tool or data, or fails it if the environment variable CI is set. */
public final class Needs {
  private Needs() {}

  /** Goes on only if the condition holds; the message says what is missing and how to get it. */
  public static void that(boolean met, String missing) {
    if (met) {
      return;
    }
    if (System.getenv("CI") != null) {
      Assertions.fail(missing);
    }
    System.err.println("Skipped: " + missing);
    Assumptions.abort(missing);
  }

  /** A program on the PATH, or among Debian's servers: the first of these that is there. */
  public static Path program(String... names) {
    String path = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin";
    String[] folders = path.split(File.pathSeparator, -1);
    Optional<Path> found =
        Arrays.stream(names)
            .flatMap(name -> Stream.of(name, name + ".exe"))
            .flatMap(name -> Arrays.stream(folders).map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    that(found.isPresent(), String.join(" or ", names) + " is not on the PATH");
    return found.orElseThrow();
  }

  /** Node, with the npm modules of a folder of itests installed. */
  public static Path node(String folder) {
    that(
        Files.isDirectory(Checkout.root().resolve("itests/" + folder + "/node_modules")),
        "The npm modules are missing: run npm install in itests/" + folder);
    return program("node");
  }

  /** A file or folder of the real recordings, which lie in ../shared/data beside the checkout. */
  public static Path data(String name) {
    return shared("data/" + name);
  }

  /** What a release stored on another machine, in ../shared/released. */
  public static Path released(String release) {
    return shared("released/" + release);
  }

  private static Path shared(String name) {
    Path path = Checkout.root().resolveSibling("shared").resolve(name);
    that(Files.exists(path), path + " is missing");
    return path;
  }
}
