package org.sensorsieve.launcher;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code sieve demo}: a container with the simulated plant, in a folder that it removes again. */
@Command(
    name = "demo",
    description = "Monitors a simulated bridge in Felix, on loopback. One sensor soon fails.")
public final class DemoVerb implements Verb {
  private static final String BANNER =
      """
      SensorSieve demo: a simulated bridge, on which one sensor soon fails and a temperature drifts.

        Operator page    http://127.0.0.1:%s/sensorsieve/   (login: demo, password: demo)
        Fault flags      opc.tcp://127.0.0.1:%s
        Simulated plant  opc.tcp://127.0.0.1:%s

      Ctrl-C stops it.
      """;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The OPC UA server with the fault flags (default: ${DEFAULT-VALUE}).")
  private int port = 4840;

  @Option(
      names = "--plant-port",
      paramLabel = "N",
      description = "The simulated plant's OPC UA server (default: ${DEFAULT-VALUE}).")
  private int plantPort = 4841;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The operator page (default: ${DEFAULT-VALUE}).")
  private int httpPort = 8080;

  @Option(names = "--seconds", paramLabel = "N", description = "Stops after this time.")
  private @Nullable Integer seconds;

  @Override
  @SuppressWarnings("try")
  public Integer call() throws IOException, BundleException, InterruptedException {
    if (seconds != null && seconds < 1) {
      throw new InputException("--seconds must be at least 1, not " + seconds + ".");
    }
    requireFree("--port", port);
    requireFree("--plant-port", plantPort);
    requireFree("--http-port", httpPort);
    if (port == plantPort || port == httpPort || plantPort == httpPort) {
      throw new InputException("--port, --plant-port and --http-port must all differ.");
    }

    Installation installation = Installation.locate();
    // This jar is a bundle too: inside the container it prints the verdicts.
    Path console = installation.home().resolve("lib/sensorsieve-launcher.jar");
    DemoFolder folder = DemoFolder.create();
    Container container = new Container(installation, folder.config(), folder.root(), "ERROR");
    try (Shutdown shutdown =
        new Shutdown(
            () -> {
              container.stop();
              folder.delete();
            })) {
      folder.configure(installation.files("config", ".cfg"), port, plantPort, httpPort);
      System.out.println(BANNER.formatted(httpPort, port, plantPort));
      container.start(installation.files("lab", ".jar"), List.of(console));
      container.awaitStop(Optional.ofNullable(seconds).map(Duration::ofSeconds));
    }
    return 0;
  }

  @SuppressWarnings("AddressSelection") // A literal address, the one that the demo binds.
  private static void requireFree(String option, int port) {
    if (port < 1 || port > 65_535) {
      throw new InputException(option + " must be from 1 to 65535, not " + port + ".");
    }
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(DemoFolder.LOOPBACK, port));
    } catch (IOException e) {
      throw new InputException(
          "Cannot listen on port %s (%s). Choose another with %s."
              .formatted(port, e.getMessage(), option),
          e);
    }
  }
}
