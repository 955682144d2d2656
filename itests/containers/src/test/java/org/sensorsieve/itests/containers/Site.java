package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A container's watched folder and its ports: what an integrator sees of it from outside. */
record Site(Path config, int plantPort, int flagPort, int httpPort) {
  static final String BRIDGE = "org.sensorsieve.monitor-bridge";

  static Site of(Path config) throws IOException {
    return new Site(config, freePort(), freePort(), freePort());
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  static boolean isFree(int port) throws IOException {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (BindException e) {
      return false;
    }
  }

  String flags() {
    return "opc.tcp://127.0.0.1:" + flagPort;
  }

  /** Puts the shipped files in place, with this site's ports and data folder. */
  void configure(Path data) throws IOException {
    String directory = data.toString().replace('\\', '/');
    write("org.sensorsieve.runtime", "data.directory = " + directory + "/monitors");
    write("org.sensorsieve.opcua.server", "port = " + flagPort);
    write("org.sensorsieve.hmi");
    bridge();
  }

  void configureFelixHttp() throws IOException {
    write("org.apache.felix.http", "org.osgi.service.http.port = " + httpPort);
  }

  /** Writes the bridge's monitor with further keys. */
  void bridge(String... keys) throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add("opcua.endpoint = opc.tcp://127.0.0.1:" + plantPort);
    lines.add("training.seconds = " + (RemotePlant.BACKLOG - 2));

    lines.addAll(List.of(keys));
    write(BRIDGE, lines.toArray(String[]::new));
  }

  /** Writes a .cfg file: the shipped one, if there is one, and then these lines. */
  void write(String pid, String... lines) throws IOException {
    Path shipped = Built.folder().resolve("config/" + pid + ".cfg");
    String text = Files.exists(shipped) ? Files.readString(shipped) : "";
    Path draft =
        Files.writeString(config.resolve("draft~"), text + String.join("\n", lines) + "\n");
    Files.move(draft, config.resolve(pid + ".cfg"), StandardCopyOption.ATOMIC_MOVE);
  }

  /** A document of the operator page. */
  String get(String path) throws IOException {
    return get(path, "");
  }

  /** The same with a login as NAME:PASSWORD, or with none for empty text. */
  String get(String path, String login) throws IOException {
    URLConnection connection =
        URI.create("http://127.0.0.1:" + httpPort + "/sensorsieve/" + path)
            .toURL()
            .openConnection();
    connection.setReadTimeout(30_000);
    if (!login.isEmpty()) {
      connection.setRequestProperty(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)));
    }
    connection.setRequestProperty("Connection", "close");
    try (InputStream in = connection.getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
