package org.sensorsieve.opcua;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.sensorsieve.opcua.pki.PkiHome;

/** Small things that many tests need. */
public final class Fixtures {
  private Fixtures() {}

  public static ConditionFactory eventually() {
    return Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(90));
  }

  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static PkiHome home(Path directory) {
    return new PkiHome(new MiloRuntime(), Map.of("data.directory", directory.toString()));
  }

  /** Does what an integrator does with a rejected certificate. */
  public static void trustRejected(Path pki, String folder) throws IOException {
    Files.createDirectories(pki.resolve(folder));
    try (Stream<Path> files = Files.list(pki.resolve("rejected"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".der")).toList()) {
        Files.move(file, pki.resolve(folder).resolve(file.getFileName()));
      }
    }
  }
}
