package org.sensorsieve.itests.containers;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The simulated bridge in a process of its own, where no update of a bundle disturbs it. */
final class RemotePlant implements AutoCloseable {
  /** Five times the demo's rate: a window fills five times as fast, under five times the load. */
  static final int RATE = 1000;

  /** Seconds of history for the monitor to learn from. */
  static final int BACKLOG = 24;

  private final Process process;
  private final BufferedReader answers;
  private final PrintWriter commands;

  RemotePlant(int port) throws IOException {
    Path built = Built.folder();
    String classPath =
        Stream.of("bundles", "lab", "lib")
            .map(folder -> built.resolve(folder) + File.separator + "*" + File.pathSeparator)
            .collect(Collectors.joining("", "", Built.target().resolve("test-classes").toString()));
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                RemotePlant.class.getPackageName() + ".PlantMain",
                String.valueOf(port))
            .redirectError(Built.target().resolve("plant-" + port + ".log").toFile())
            .start();
    answers = process.inputReader(StandardCharsets.UTF_8);
    commands = new PrintWriter(process.outputWriter(StandardCharsets.UTF_8), true);
  }

  /** Sends "spike S11", "mend S11", "flag S11", "down" or "up", and returns the answer. */
  String tell(String command) throws IOException {
    commands.println(command);
    String answer = answers.readLine();
    if (answer == null) {
      throw new AssertionError("The plant has ended; see target/plant-*.log");
    }
    return answer;
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
