package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The ready-to-run archive, unpacked away from the checkout and started through a link. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  @TempDir static Path elsewhere;
  private static Path sieve;

  @TempDir Path folder;
  @TempDir Path temporary;
  private Site site;

  @BeforeAll
  static void unpack() throws IOException {
    Path home = unpack("a name with spaces");
    sieve = elsewhere.resolve("link");
    Files.createSymbolicLink(sieve, elsewhere.relativize(home.resolve("sieve")));
  }

  private static Path unpack(String name) throws IOException {
    Path home = Archives.unzip(Built.zip("felix"), elsewhere.resolve(name));
    try (var zip =
        FileSystems.newFileSystem(Built.zip("felix"), Map.of("enablePosixFileAttributes", true))) {
      Files.setPosixFilePermissions(
          home.resolve("sieve"), Files.getPosixFilePermissions(zip.getPath(Built.name(), "sieve")));
    }
    return home;
  }

  @BeforeEach
  void pickPorts() throws IOException {
    site = Site.of(folder);
  }

  @Test
  void theDemoPrintsItsEndpointsAndVerdictsAndLeavesNothingWhenInterrupted() throws Exception {
    try (Program demo = demo()) {
      Wait.until("a verdict", demo::out, out -> out.matches("(?s).*bridge: (18|26) sensors ok.*"));
      assertThat(demo.out()).contains(site.flags(), site.httpPort() + "/sensorsieve/", "password");
      assertThat(site.get("api/v1/session")).contains("\"demoLogin\":true");
      assertThat(Sockets.listening(demo.pid())).allMatch(Sockets.Socket::loopback);

      demo.terminate();

      assertThat(demo.status()).isZero();
      assertThat(demo.err()).isEmpty();
    }
    assertThat(folder).isEmptyDirectory();
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void theDemoEndsByItselfAfterTheGivenSeconds() throws Exception {
    try (Program demo = demo("--seconds", "1")) {
      assertThat(demo.status()).isZero();
      assertThat(demo.err()).isEmpty();
    }
    assertThat(folder).isEmptyDirectory();
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aTakenPortIsNamedWithTheOptionThatChangesIt() throws Exception {
    try (ServerSocket taken =
            new ServerSocket(site.plantPort(), 1, InetAddress.getLoopbackAddress());
        Program demo = demo()) {
      assertThat(demo.status()).isEqualTo(2);
      assertThat(demo.err()).contains("port " + taken.getLocalPort(), "--plant-port");
    }
  }

  @Test
  void runHasAShellAndRefusesASecondContainerInItsFolder() throws Exception {
    site.configure(folder.resolve("data"));
    try (Program first = sieve("run", ".", "--shell")) {
      first.type("sieve:status");
      Wait.until("the status", first::out, out -> out.contains("bridge"));
      try (Program second = sieve("run", ".")) {
        assertThat(second.status()).isEqualTo(2);
        assertThat(second.err()).contains("Another container is using");
      }
      first.type("stop 0");
      assertThat(first.status()).isZero();
    }
    assertThat(folder.resolve("sensorsieve-felix/log/sieve.log")).content().contains("bridge");
    assertThat(folder.resolve("sensorsieve-data")).doesNotExist();
  }

  @Test
  void aClassDataArchiveIsUsedAndAStaleOrBrokenOneChangesNothing() throws Exception {
    // Java 17 archives no class from a path with a space.
    Path lib = unpack("plain").resolve("lib");
    Path archive = lib.resolve("check.jsa");
    assertThat(archive).doesNotExist();
    Program.run(folder, sieve, "simulate", "--sensors", 4, "--seconds", 40, "--out", "a.csv");
    Program.run(folder, sieve, "train", "a.csv", "--order", 16, "--out", "a.model");
    String plain = check(lib, "");

    Program.run(folder, "sh", lib.resolve("archive-classes"));
    assertThat(check(lib, "-Xlog:class+load:file=classes.txt")).isEqualTo(plain);
    assertThat(folder.resolve("classes.txt")).content().contains("cli.Main source: shared objects");

    Files.setLastModifiedTime(lib.resolve("gson.jar"), FileTime.fromMillis(0));
    assertThat(check(lib, "")).isEqualTo(plain);

    Files.delete(archive);
    Files.writeString(archive, "no archive");
    assertThat(check(lib, "")).isEqualTo(plain);
  }

  private String check(Path lib, String options) throws Exception {
    Path launcher = lib.resolveSibling("sieve");
    try (Program check =
        new Program(
            folder,
            Map.of("JAVA_OPTS", options),
            launcher,
            "check",
            "a.csv",
            "--model",
            "a.model")) {
      assertThat(check.status()).isZero();
      return check.out();
    }
  }

  private Program demo(String... more) throws IOException {
    String ports = "demo --port %s --plant-port %s --http-port %s";
    String[] first = ports.formatted(site.flagPort(), site.plantPort(), site.httpPort()).split(" ");
    return sieve(Stream.concat(Stream.of(first), Stream.of(more)).toArray(String[]::new));
  }

  private Program sieve(String... arguments) throws IOException {
    return new Program(
        folder,
        Map.of("JAVA_OPTS", Program.SHORT_LIVED + " -Djava.io.tmpdir=" + temporary),
        Stream.concat(Stream.of(sieve), Stream.of(arguments)).toArray());
  }
}
