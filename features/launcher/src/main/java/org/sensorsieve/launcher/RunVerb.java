package org.sensorsieve.launcher;

import java.io.Console;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sieve run}: a production container. */
@Command(
    name = "run",
    description = "Runs the monitors of a configuration folder in Felix, until stopped.")
public final class RunVerb implements Verb {
  @Parameters(
      paramLabel = "FOLDER",
      description = "Holds the .cfg files and any further bundles. Changes apply at once.")
  private Path config = Path.of("");

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description = "Where Felix keeps its cache and log (default: ${DEFAULT-VALUE}).")
  private Path work = Path.of("sensorsieve-felix");

  @Option(
      names = "--shell",
      negatable = true,
      description = "Reads Gogo shell commands from standard input (default: on a terminal).")
  private @Nullable Boolean shell;

  @Override
  @SuppressWarnings("try")
  public Integer call() throws IOException, BundleException, InterruptedException {
    if (!Files.isDirectory(config)) {
      throw new InputException(config + " is not a folder. Name the folder of the .cfg files.");
    }
    Installation installation = Installation.locate();
    Path folder = work.toAbsolutePath().normalize();
    boolean interactive = shell == null ? onTerminal() : shell;
    try (FileChannel lock = lock(folder)) {
      Container container =
          new Container(
              installation,
              config.toAbsolutePath().normalize(),
              folder,
              interactive ? "WARN" : "INFO");
      try (Shutdown shutdown = new Shutdown(container::stop)) {
        System.err.println(
            "Watching " + config + " for .cfg files; the log is in " + folder.resolve("log"));
        container.start(List.of(), interactive ? installation.files("shell", ".jar") : List.of());
        container.awaitStop(Optional.empty());
      }
    }
    return 0;
  }

  /** From Java 22 on there can be a console without a terminal, and a method tells which. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean onTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /** Claims the work folder; the system releases the claim however the process ends. */
  private static FileChannel lock(Path folder) throws IOException {
    FileChannel channel;
    try {
      Files.createDirectories(folder);
      channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new InputException(
          "Cannot write to the folder " + folder + ". Choose another with --work.", e);
    }
    if (channel.tryLock() == null) {
      channel.close();
      throw new InputException(
          "Another container is using " + folder + ". Stop it, or choose another with --work.");
    }
    return channel;
  }
}
