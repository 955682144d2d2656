package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process with its standard output and standard error in files. */
final class Program implements AutoCloseable {
  /** Options for a JVM that lives for seconds, in which the optimising compiler would not pay. */
  static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private final Process process;
  private final Path out;
  private final Path err;

  /** Starts it in a folder, with further environment variables. */
  Program(Path folder, Map<String, String> environment, Object... command) throws IOException {
    out = Files.createTempFile(Built.target(), "program-", ".out");
    err = Path.of(out + ".err");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** Runs a command that must succeed. */
  static void run(Path folder, Object... command) throws Exception {
    try (Program program = new Program(folder, Map.of(), command)) {
      if (program.status() != 0) {
        throw new AssertionError(List.of(command) + " failed: " + program.err());
      }
    }
  }

  long pid() {
    return process.pid();
  }

  void type(String line) throws IOException {
    Writer input = process.outputWriter(StandardCharsets.UTF_8);
    input.write(line + "\n");
    input.flush();
  }

  String out() throws IOException {
    return new String(Files.readAllBytes(out), StandardCharsets.UTF_8);
  }

  String err() throws IOException {
    return new String(Files.readAllBytes(err), StandardCharsets.UTF_8);
  }

  /** Waits for the exit status. */
  int status() throws InterruptedException {
    if (!process.waitFor(Wait.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new AssertionError("The program does not end; see " + out);
    }
    return process.exitValue();
  }

  /** Sends SIGTERM, which the JVM treats as it does Ctrl-C. */
  void terminate() {
    process.toHandle().destroy();
  }

  /** As kill -9 does. */
  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
