package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Follows docs/install.md in a stock Karaf, started by its own script, that can fetch nothing. */
@DisabledOnOs(OS.WINDOWS)
class OfflineDropIT {
  private final String password = UUID.randomUUID().toString();
  private Path home;
  private int sshPort;

  @Test
  void theKarAloneTakesAStockKarafToItsFirstFlag() throws Exception {
    home = Built.scratch("offline");
    Program.run(home, "tar", "xzf", Built.karaf(), "--strip-components=1");
    sshPort = Site.freePort();
    Site site = Site.of(home.resolve("etc"));
    Path repository = Files.createDirectory(home.resolve("empty-repository"));
    append(
        home.resolve("etc/org.ops4j.pax.url.mvn.cfg"),
        "org.ops4j.pax.url.mvn.offline = true",
        "org.ops4j.pax.url.mvn.repositories =",
        "org.ops4j.pax.url.mvn.localRepository = " + repository);
    append(
        home.resolve("etc/org.apache.karaf.shell.cfg"),
        "sshHost = 127.0.0.1",
        "sshPort = " + sshPort);
    append(
        home.resolve("etc/users.properties"), "test = " + password + ",admin,manager,viewer,ssh");
    append(
        home.resolve("etc/org.apache.karaf.management.cfg"),
        "rmiRegistryPort = " + Site.freePort(),
        "rmiServerPort = " + Site.freePort());

    try (Program karaf =
            new Program(
                home,
                Map.of("KARAF_EXEC", "exec", "EXTRA_JAVA_OPTS", Program.SHORT_LIVED),
                home.resolve("bin/karaf"),
                "server");
        RemotePlant plant = new RemotePlant(site.plantPort())) {
      Wait.until("Karaf to boot", () -> shell("version"), out -> out.contains("4.4"));
      Path copy = Files.copy(Built.kar(), home.resolve("copy"));
      Path kar = Files.move(copy, home.resolve("deploy").resolve(Built.kar().getFileName()));
      int bundles =
          Archives.list(Built.folder().resolve("bundles")).stream()
              .filter(jar -> jar.getFileName().toString().startsWith("sensorsieve-"))
              .toList()
              .size();
      Wait.until("all bundles active", () -> ours("Active"), active -> active == bundles);
      assertThat(home.resolve("sensorsieve-data")).doesNotExist();

      site.configure(home.resolve("data"));
      site.write(
          "org.ops4j.pax.web",
          "org.osgi.service.http.port = " + site.httpPort(),
          "org.ops4j.pax.web.listening.addresses = 127.0.0.1");
      shell("feature:install sensorsieve-http");
      Wait.until("a first verdict", () -> plant.tell("flag S11"), "false"::equals);
      plant.tell("spike S11");
      Wait.until("the flag", () -> plant.tell("flag S11"), "true"::equals);
      Wait.until(
          "the page", () -> site.get("api/v1/monitors"), json -> json.contains("\"faulty\":1,"));
      assertKarafsUsersLogIn(site);
      assertThat(Sockets.listening(karaf.pid())).allMatch(Sockets.Socket::loopback);
      assertThat(repository).isEmptyDirectory();

      Files.delete(kar);
      Wait.until("our bundles to go", () -> ours("SensorSieve"), left -> left == 0);
      assertThat(Sockets.listening(karaf.pid())).noneMatch(s -> s.port() == site.flagPort());
      assertThat(home.resolve("data/log/karaf.log")).content().doesNotContain("| ERROR |");
    }
  }

  private void assertKarafsUsersLogIn(Site site) throws Exception {
    site.write("org.sensorsieve.hmi", "users.realm = karaf", "login.to.read = true");
    Wait.until(
        "the key", () -> site.get("api/v1/session"), json -> json.contains("\"loginToRead\":true"));
    assertThat(site.get("api/v1/monitors", "test:" + password)).contains("bridge");
    assertThatThrownBy(() -> site.get("api/v1/monitors", "test:wrong")).hasMessageContaining("401");
    assertThatThrownBy(() -> site.get("api/v1/monitors")).hasMessageContaining("401");
  }

  /** How many lines of the list of our bundles hold a word. */
  private long ours(String word) throws Exception {
    return shell("bundle:list")
        .lines()
        .filter(line -> line.contains("SensorSieve") && line.contains(word))
        .count();
  }

  private String shell(String command) throws Exception {
    Object[] line = {
      home.resolve("bin/client"),
      "-h",
      "127.0.0.1",
      "-a",
      sshPort,
      "-u",
      "test",
      "-p",
      password,
      "-r",
      60,
      "-d",
      1,
      command
    };
    try (Program client = new Program(home, Map.of("JAVA_OPTS", Program.SHORT_LIVED), line)) {
      if (client.status() != 0) {
        throw new IOException(command + ": " + client.out() + client.err());
      }
      return client.out();
    }
  }

  private static void append(Path file, String... lines) throws IOException {
    Files.writeString(file, "\n" + String.join("\n", lines) + "\n", StandardOpenOption.APPEND);
  }
}
