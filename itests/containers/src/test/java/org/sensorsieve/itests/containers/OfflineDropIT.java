package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Follows docs/install.md in a stock Karaf, started by its own script, that can fetch nothing. */
@DisabledOnOs(OS.WINDOWS)
class OfflineDropIT {
  @Test
  void theKarAloneTakesAStockKarafToItsFirstFlag() throws Exception {
    Path home = Built.scratch("offline");
    Program.run(home, "tar", "xzf", Built.karaf(), "--strip-components=1");
    Site site = Site.of(home.resolve("etc"));
    Path repository = Files.createDirectory(home.resolve("empty-repository"));
    append(
        home.resolve("etc/org.ops4j.pax.url.mvn.cfg"),
        "org.ops4j.pax.url.mvn.offline = true",
        "org.ops4j.pax.url.mvn.repositories =",
        "org.ops4j.pax.url.mvn.localRepository = " + repository);
    append(home.resolve("etc/org.apache.karaf.shell.cfg"), "sshHost = 127.0.0.1", "sshPort = 0");
    append(
        home.resolve("etc/org.apache.karaf.management.cfg"),
        "rmiRegistryPort = " + Site.freePort(),
        "rmiServerPort = " + Site.freePort());

    Map<String, String> environment = Map.of("KARAF_EXEC", "exec", "TERM", "dumb");
    try (Program karaf = new Program(home, environment, home.resolve("bin/karaf"));
        RemotePlant plant = new RemotePlant(site.plantPort())) {
      Wait.until("the prompt", karaf::out, out -> out.contains("root"));
      Path copy = Files.copy(Built.kar(), home.resolve("copy"));
      Path kar = Files.move(copy, home.resolve("deploy").resolve(Built.kar().getFileName()));
      int bundles =
          Archives.list(Built.folder().resolve("bundles")).stream()
              .filter(jar -> jar.getFileName().toString().startsWith("sensorsieve-"))
              .toList()
              .size();
      Wait.until("all bundles active", () -> ours(karaf, "Active"), active -> active == bundles);
      assertThat(home.resolve("sensorsieve-data")).doesNotExist();

      site.configure(home.resolve("data"));
      site.write(
          "org.ops4j.pax.web",
          "org.osgi.service.http.port = " + site.httpPort(),
          "org.ops4j.pax.web.listening.addresses = 127.0.0.1");
      karaf.type("feature:install sensorsieve-http");
      Wait.until("a first verdict", () -> plant.tell("flag S11"), "false"::equals);
      plant.tell("spike S11");
      Wait.until("the flag", () -> plant.tell("flag S11"), "true"::equals);
      Wait.until(
          "the page", () -> site.get("api/v1/monitors"), json -> json.contains("\"faulty\":1,"));
      assertThat(Sockets.listening(karaf.pid())).allMatch(Sockets.Socket::loopback);
      assertThat(repository).isEmptyDirectory();

      Files.delete(kar);
      Wait.until("our bundles to go", () -> ours(karaf, "SensorSieve"), left -> left == 0);
      assertThat(Sockets.listening(karaf.pid())).noneMatch(s -> s.port() == site.flagPort());
      assertThat(home.resolve("data/log/karaf.log")).content().doesNotContain("| ERROR |");
    }
  }

  /** How many lines of the list of our bundles hold a word. */
  private static long ours(Program karaf, String word) throws Exception {
    int before = karaf.out().length();
    // The echo of the command must not pass for its end.
    karaf.type("bundle:list; echo end of list | tr a-z A-Z");
    return Wait.until(
            "the list", () -> karaf.out().substring(before), out -> out.contains("END OF"))
        .lines()
        .filter(line -> line.contains("SensorSieve") && line.contains(word))
        .count();
  }

  private static void append(Path file, String... lines) throws IOException {
    Files.writeString(file, "\n" + String.join("\n", lines) + "\n", StandardOpenOption.APPEND);
  }
}
