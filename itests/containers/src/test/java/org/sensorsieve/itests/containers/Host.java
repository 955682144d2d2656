package org.sensorsieve.itests.containers;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Somebody else's Felix, in a process of its own: with its tags in a Java service, its servlet at
 * "/", its own Gson, and a log whose lines start with {@value #MARK}.
 */
final class Host implements AutoCloseable {
  static final String MARK = "HOST ";

  private static final String JETTY_9 =
      "org.apache.felix.http.servlet-api-1.2.0 org.apache.felix.http.jetty-4.2.2";
  private static final String WITH_JETTY_12 =
      " org.apache.felix.http.servlet-api commons-io commons-fileupload org.apache.felix.http.jetty12";

  /** Its log, and the bundles for that and for HTTP. A name without a version is one of ours. */
  enum Kind {
    /** A likeness of OpenMUC 0.20. */
    SLF4J_1_7(
        "slf4j",
        "slf4j-api-1.7.36 logback-core-1.2.13 logback-classic-1.2.13" + WITH_JETTY_12 + "-1.0.6"),
    SLF4J_2(
        "slf4j",
        "org.apache.aries.spifly.dynamic.framework.extension-1.3.7 slf4j-simple-2.0.17 slf4j-api-2.0.17"
            + WITH_JETTY_12),
    LOG_SERVICE("service", "org.apache.felix.log-1.3.0 " + JETTY_9),
    NO_LOG_BUNDLE("jdk", JETTY_9);

    private final String log;
    private final String bundles;

    Kind(String log, String bundles) {
      this.log = log;
      this.bundles =
          bundles
              + " gson-2.8.9 org.osgi.util.function org.osgi.util.promise org.osgi.service.component"
              + " org.apache.felix.configadmin org.apache.felix.scr-2.2.0"
              + " org.apache.felix.fileinstall-3.6.8";
    }
  }

  final Path folder;
  final Site site;
  private final Kind kind;
  private Program process;

  Host(Kind kind) throws IOException {
    this.kind = kind;
    folder = Built.scratch("host");
    site = Site.of(Files.createDirectory(folder.resolve("load")));
    Files.writeString(
        folder.resolve("logback.xml"),
        """
        <configuration>
          <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
            <encoder><pattern>HOST %level %msg%n</pattern></encoder>
          </appender>
          <root level="INFO"><appender-ref ref="out"/></root>
        </configuration>
        """);
    process = start();
  }

  private Program start() throws IOException {
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.addAll(List.of(Program.SHORT_LIVED.split(" ")));
    Stream.of(
            "example.log=" + kind.log,
            "logback.configurationFile=logback.xml",
            "org.slf4j.simpleLogger.showDateTime=true",
            "org.slf4j.simpleLogger.dateTimeFormat='HOST'",
            "org.osgi.service.log.admin.loglevel=INFO",
            kind == Kind.NO_LOG_BUNDLE
                ? "java.util.logging.SimpleFormatter.format=HOST %4$s %5$s%n"
                : "java.util.logging.SimpleFormatter.format=%5$s%n",
            "felix.fileinstall.dir=load",
            "felix.fileinstall.filter=.*[.](cfg|jar)",
            "felix.fileinstall.poll=300",
            "felix.fileinstall.tmpdir=fileinstall",
            "ds.lock.timeout.milliseconds=120000",
            "org.apache.felix.http.host=127.0.0.1",
            "org.osgi.service.http.port=" + site.httpPort())
        .forEach(property -> command.add("-D" + property));
    command.add("-cp");
    command.add(
        Built.folder().resolve("lib/org.apache.felix.framework.jar")
            + File.pathSeparator
            + Built.target().resolve("test-classes"));
    command.add(HostMain.class.getName());
    for (String name : kind.bundles.split(" ", -1)) {
      Path own = Built.target().resolve("hosts/" + name + ".jar");
      command.add(Files.exists(own) ? own : Built.folder().resolve("system/" + name + ".jar"));
    }
    command.add(Built.fixture("platform"));
    return new Program(folder, Map.of(), command.toArray());
  }

  /** Ends the process, and starts another on the same bundle cache. */
  void restart() throws IOException {
    process.close();
    process = start();
  }

  /** Copies a bundle into the watched folder, whole or not at all. */
  void drop(Path jar) throws IOException {
    Path draft = Files.write(folder.resolve("draft"), Files.readAllBytes(jar));
    Files.move(draft, site.config().resolve(jar.getFileName()), StandardCopyOption.ATOMIC_MOVE);
  }

  /** One of the host's own pages. */
  String get(String path) throws IOException {
    URLConnection connection =
        URI.create("http://127.0.0.1:" + site.httpPort() + path).toURL().openConnection();
    connection.setReadTimeout(30_000);
    connection.setRequestProperty("Connection", "close");
    try (InputStream in = connection.getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** A line for each bundle: its name, "active" or not, its time of change, and whom it uses. */
  List<String> bundles() throws IOException {
    return get("/bundles").lines().skip(1).map(line -> line.replaceAll("]*,? *$", "")).toList();
  }

  String output() throws IOException {
    return process.out() + process.err();
  }

  /** What went through the host's log. */
  List<String> log() throws IOException {
    return output().lines().filter(line -> line.startsWith(MARK)).toList();
  }

  @Override
  public void close() {
    process.close();
  }
}
