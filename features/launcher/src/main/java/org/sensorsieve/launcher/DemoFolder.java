package org.sensorsieve.launcher;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;

/** The temporary folder that holds everything a demo writes. */
record DemoFolder(Path root) {
  static final String LOOPBACK = "127.0.0.1";

  static DemoFolder create() throws IOException {
    return new DemoFolder(Files.createTempDirectory("sensorsieve-demo").toAbsolutePath());
  }

  Path config() {
    return root.resolve("config");
  }

  /**
   * Copies the .cfg files, and sets the keys that the demo must decide whatever they say: the
   * ports, loopback, the folders and the login.
   */
  void configure(List<Path> files, int port, int plantPort, int httpPort) throws IOException {
    Files.createDirectories(config());
    for (Path file : files) {
      Files.copy(file, config().resolve(file.getFileName()));
    }
    try (InputStream plan = DemoFolder.class.getResourceAsStream("demo-plan.cfg");
        OutputStream monitor =
            Files.newOutputStream(
                config().resolve("org.sensorsieve.monitor-bridge.cfg"),
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND)) {
      monitor.write('\n');
      plan.transferTo(monitor);
    }
    set("org.sensorsieve.runtime", "data.directory", root.resolve("data"));
    set("org.sensorsieve.lab.plant", "port", plantPort);
    set(
        "org.sensorsieve.monitor-bridge",
        "opcua.endpoint",
        "opc.tcp://" + LOOPBACK + ":" + plantPort);
    set("org.sensorsieve.opcua.server", "host", LOOPBACK);
    set("org.sensorsieve.opcua.server", "port", port);
    set("org.sensorsieve.hmi", "demo.login", true);
    set("org.apache.felix.http", "org.apache.felix.http.host", LOOPBACK);
    set("org.apache.felix.http", "org.osgi.service.http.port", httpPort);
  }

  private void set(String pid, String key, Object value) throws IOException {
    Path file = config().resolve(pid + ".cfg");
    Properties keys = new Properties();
    if (Files.exists(file)) {
      try (Reader in = Files.newBufferedReader(file)) {
        keys.load(in);
      }
    }
    keys.setProperty(key, value.toString());
    try (OutputStream out = Files.newOutputStream(file)) {
      keys.store(out, null);
    }
  }

  void delete() throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
