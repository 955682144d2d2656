package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.sensorsieve.itests.support.Needs;

/**
 * The package, unpacked into a folder: a test must not add users to the machine that it runs on.
 */
@EnabledOnOs(OS.LINUX)
class DebianIT {
  private static final String UNIT = "lib/systemd/system/sensorsieve.service";

  private Path root;

  @BeforeEach
  void unpack() throws Exception {
    root = Built.scratch("debian").resolve("root");
    Program.run(Built.target(), Needs.program("dpkg-deb"), "--raw-extract", Built.deb(), root);
  }

  @Test
  void itOwnsNoDataKeepsChangedSettingsAndWatchesNothingUnasked() throws Exception {
    assertThat(root.resolve("var")).doesNotExist();
    assertThat(Files.readAllLines(root.resolve("DEBIAN/conffiles")))
        .noneMatch(file -> file.contains("monitor-") || file.contains(".lab."))
        .contains("/etc/sensorsieve/org.sensorsieve.runtime.cfg")
        .hasSameSizeAs(Archives.list(root.resolve("etc/sensorsieve")));
    assertThat(root.resolve("usr/share/doc/sensorsieve/licences/THIRD-PARTY.txt")).exists();
    for (String script : List.of("postinst", "prerm", "postrm")) {
      Program.run(root, "sh", "-n", "DEBIAN/" + script);
    }
    Program.run(root, root.resolve("usr/bin/sensorsieve"), "--help");
  }

  @Test
  void theUnitsCommandFlagsASensorAndStopsInGoodOrder() throws Exception {
    assertThat(setting("User")).isEqualTo("sensorsieve");
    assertThat(root.resolve(setting("Documentation").replace("file:/", ""))).exists();
    Path home = Files.createDirectories(Path.of(root + setting("WorkingDirectory")));
    Object[] command =
        Stream.of(setting("ExecStart").split(" "))
            .map(word -> word.startsWith("/") ? root + word : word)
            .toArray();
    Site site = Site.of(root.resolve("etc/sensorsieve"));
    site.configureFelixHttp();
    site.write("org.sensorsieve.opcua.server", "port = " + site.flagPort());
    Files.copy(Built.fixture("extension"), site.config().resolve("extension.jar"));
    String pid = "org.sensorsieve.monitor-mast";
    String keys = "source = mast\ntraining.seconds = 6";
    String status = "api/v1/status?monitor=mast";

    try (Program service =
        new Program(
            home, Map.of("JAVA_OPTS", Program.SHORT_LIVED + " -Dexample.sink=sink.txt"), command)) {
      site.write(pid, keys);
      Wait.until("a verdict", () -> site.get(status).contains("\"M3\",\"status\":\"ok\""));
      site.write(pid, keys, "mast.noisy = M3");
      Wait.until("the flag", () -> site.get(status).contains("\"M3\",\"status\":\"faulty\""));
      service.terminate();
      assertThat(service.status()).isZero();
    }
    assertThat(new Stored(home.resolve("sensorsieve-data/mast")).flags()).containsOnlyKeys("M3");
  }

  private String setting(String key) throws IOException {
    return Files.readAllLines(root.resolve(UNIT)).stream()
        .filter(line -> line.startsWith(key + "="))
        .map(line -> line.substring(key.length() + 1))
        .findFirst()
        .orElseThrow();
  }
}
