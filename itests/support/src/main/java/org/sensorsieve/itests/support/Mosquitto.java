package org.sensorsieve.itests.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A broker of its own, on a free port of loopback. */
public final class Mosquitto implements AutoCloseable {
  public final int port;
  private final Path program = Needs.program("mosquitto");
  private final Path config;
  private Process process;

  /**
   * Starts it with further lines for its listener. Unless they say otherwise, anyone may log in.
   */
  public Mosquitto(Path folder, String... lines) throws IOException, InterruptedException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = socket.getLocalPort();
    }
    List<String> all = new ArrayList<>();
    // Started by root it would become a user that cannot read the folder.
    all.add("user " + System.getProperty("user.name"));
    all.add("listener " + port + " 127.0.0.1");
    all.add("allow_anonymous true");
    all.addAll(List.of(lines));
    config = Files.write(folder.resolve("mosquitto-" + port + ".conf"), all);
    process = launch();
  }

  public String address() {
    return "tcp://127.0.0.1:" + port;
  }

  /** Starts it again after {@link #close}, without the messages that it had retained. */
  public void start() throws IOException, InterruptedException {
    process = launch();
  }

  private Process launch() throws IOException, InterruptedException {
    Path log = Path.of(config + ".log");
    Process started =
        new ProcessBuilder(program.toString(), "-c", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    while (started.isAlive()) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
        return started;
      } catch (IOException notYet) {
        Thread.sleep(50);
      }
    }
    throw new IOException("mosquitto does not start: " + Files.readString(log));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
