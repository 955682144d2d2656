package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.sensorsieve.itests.support.Needs;

/** What a service needs around it: alerts, a backup and a standby. */
@DisabledOnOs(OS.WINDOWS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ServiceIT {
  private static final Path EXTENSION = Built.released("a4da726");
  private static final Path RULES = Built.folder().resolve("config/prometheus-rules.yml");

  private static Mast active;

  @BeforeAll
  static void flagASensor() throws Exception {
    active = new Mast(Built.folder(), EXTENSION, Built.scratch("active"), "");
    active.awaitFaulty("");
    active.makeNoisy(Mast.NOISY);
    active.awaitFaulty(Mast.NOISY);
    active.logIn();
    active.post("acknowledge", "'alarms':[{'subject':'sensor','sensor':'M3'}],'comment':'Seen'");
  }

  @AfterAll
  static void stop() {
    if (active != null) {
      active.close();
    }
  }

  @Test
  void theAlertRulesFireWhenTheyShouldAndUseMetricsThatExist() throws Exception {
    Path promtool = Needs.program("promtool");
    Program.run(Built.target(), promtool, "check", "rules", "--lint-fatal", RULES);
    Program.run(
        Built.root().resolve("itests/containers/src/test/resources"),
        promtool,
        "test",
        "rules",
        "prometheus-tests.yml");

    String metrics = active.site.get("metrics");
    assertThat(Pattern.compile("sensorsieve_\\w+").matcher(Files.readString(RULES)).results())
        .isNotEmpty()
        .allSatisfy(name -> assertThat(metrics).contains("# TYPE " + name.group() + " "));
  }

  @Test
  void promtoolObjectsToNoMetricButTheOneThatIsKeptForOldDashboards() throws Exception {
    Path promtool = Needs.program("promtool");
    String metrics = active.site.get("metrics");
    Path file = Files.writeString(active.folder.resolve("metrics.txt"), metrics);

    try (Program check =
        new Program(
            active.folder, Map.of(), "sh", "-c", "\"$0\" check metrics <\"$1\"", promtool, file)) {
      check.status();
      assertThat((check.out() + check.err()).lines())
          .isNotEmpty()
          .allMatch(line -> line.startsWith("sensorsieve_cpu_milliseconds_total use base unit"));
    }
    assertThat(metrics).containsPattern("sensorsieve_cpu_seconds_total\\{monitor=\"mast\"} \\d");
  }

  @Test
  void aBackupOfARunningMonitorIsRestoredWhole() throws Exception {
    Path elsewhere = Built.scratch("restored");
    Path backup = Built.scratch("backup");
    Map<String, Stored.Flag> flags = Stored.flagsShown(active.get("status"));
    List<JsonElement> journal = active.get("journal").getAsJsonArray("entries").asList();

    Path rsync = Needs.program("rsync");
    // As in the manual. Status 24 says that a temporary file vanished meanwhile.
    for (int pass = 0; pass < 2; pass++) {
      try (Program copy =
          new Program(active.folder, Map.of(), rsync, "-a", "--delete", "data/", backup)) {
        assertThat(copy.status()).as(copy.err()).isIn(0, 24);
      }
    }
    Program.run(elsewhere, rsync, "-a", "--delete", backup + "/", "data");

    try (Mast restored = new Mast(Built.folder(), EXTENSION, elsewhere, Mast.NOISY)) {
      assertGoesOn(restored, flags, journal);
      assertThat(restored.get("model").get("versions"))
          .isEqualTo(active.get("model").get("versions"));
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aStandbySaysSoTakesOverAfterAKillAndItsServiceLevelFollows() throws Exception {
    Path folder = Built.scratch("standby");
    Files.createSymbolicLink(folder.resolve("data"), active.folder.resolve("data"));
    try (Mast standby = new Mast(Built.folder(), EXTENSION, folder, Mast.NOISY)) {
      JsonObject waiting =
          Wait.until(
              "the standby",
              () -> standby.get("status"),
              status -> status.get("reason").getAsString().startsWith("Standby"));
      assertThat(waiting.get("state").getAsString()).isEqualTo("waiting");
      assertThat(standby.site.get("metrics")).contains("monitor_standby{monitor=\"mast\"} 1");
      Wait.until("no data", () -> serviceLevel(standby), "1"::equals);
      Wait.until("a healthy server", () -> serviceLevel(active), "255"::equals);
      Map<String, Stored.Flag> flags = Stored.flagsShown(active.get("status"));
      List<JsonElement> journal = active.get("journal").getAsJsonArray("entries").asList();

      active.close();

      assertGoesOn(standby, flags, journal);
      assertThat(standby.site.get("metrics")).contains("monitor_standby{monitor=\"mast\"} 0");
      Wait.until("a healthy server", () -> serviceLevel(standby), "255"::equals);
    }
  }

  private static void assertGoesOn(
      Mast successor, Map<String, Stored.Flag> flags, List<JsonElement> journal) throws Exception {
    successor.awaitFaulty(Mast.NOISY);
    JsonObject status = successor.get("status");

    assertThat(Stored.flagsShown(status)).containsOnlyKeys(Mast.NOISY);
    assertThat(Stored.flagsShown(status).get(Mast.NOISY).onset())
        .isEqualTo(flags.get(Mast.NOISY).onset());
    assertThat(status.get("alarms").toString()).contains("\"acknowledged\":true", "Seen");
    assertThat(successor.get("journal").getAsJsonArray("entries").asList())
        .containsAll(journal)
        .noneMatch(entry -> entry.toString().contains("memory lost"));
  }

  private static String serviceLevel(Mast mast) throws IOException {
    try {
      OpcUaClient client = OpcUaClient.create(mast.site.flags()).connect();
      try {
        return ""
            + client
                .readValue(0, TimestampsToReturn.Neither, NodeIds.Server_ServiceLevel)
                .value()
                .value();
      } finally {
        client.disconnect();
      }
    } catch (UaException e) {
      throw new IOException(e);
    }
  }
}
