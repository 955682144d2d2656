package org.sensorsieve.itests.support;

import java.nio.file.Files;
import java.nio.file.Path;

/** Places in the checkout under test. */
public final class Checkout {
  private Checkout() {}

  /** The folder of the top POM. */
  public static Path root() {
    Path start = Path.of("").toAbsolutePath();
    for (Path folder = start; folder != null; folder = folder.getParent()) {
      if (Files.isDirectory(folder.resolve(".mvn"))) {
        return folder;
      }
    }
    throw new IllegalStateException(start + " is not inside a checkout");
  }

  /** The ready-to-run folder; depend on the POM sensorsieve-felix to have it built. */
  public static Path distribution() {
    return root().resolve("features/felix/target/sensorsieve");
  }

  /** The launcher of the ready-to-run folder, which never starts a build. */
  public static Path sieve() {
    boolean windows = System.getProperty("os.name", "").startsWith("Windows");
    return distribution().resolve(windows ? "sieve.cmd" : "sieve");
  }
}
