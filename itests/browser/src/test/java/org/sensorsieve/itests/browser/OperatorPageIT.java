package org.sensorsieve.itests.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.hmi.FakeMonitor;
import org.sensorsieve.hmi.web.PageServer;
import org.sensorsieve.itests.extension.MastSource;
import org.sensorsieve.itests.support.Checkout;
import org.sensorsieve.itests.support.Needs;

/** Runs the scripts of the folder {@code test}, which drive Chromium. */
@Execution(ExecutionMode.CONCURRENT)
class OperatorPageIT {
  @TempDir Path folder;

  @Test
  void thePagesModulesAndTheseTestsAgreeWithTheirTypes() throws Exception {
    node(Map.of(), "node_modules/typescript/bin/tsc");
  }

  @Test
  void theyAreLaidOutAsNpmRunFormatLeavesThem() throws Exception {
    String page = "../../bundles/hmi/src/main/resources/org/sensorsieve/hmi/view/*.js";
    node(
        Map.of(),
        "node_modules/prettier/bin/prettier.cjs",
        "--print-width=100",
        "--check",
        "test",
        page);
  }

  @Test
  void aVisitorBreaksASensorOfTheDemoAndAcknowledgesIt() throws Exception {
    node(Map.of("CHROMIUM", chromium(), "SIEVE", Checkout.sieve().toString()), "test/demo.test.js");
  }

  @Test
  void anOperatorMaintainsTheModelAndASensorOfARealMonitor() throws Exception {
    URL extension = MastSource.class.getProtectionDomain().getCodeSource().getLocation();
    Path config = Files.createDirectory(folder.resolve("config"));
    Files.copy(Path.of(extension.toURI()), config.resolve("extension.jar"));
    node(
        Map.of(
            "CHROMIUM",
            chromium(),
            "SIEVE",
            Checkout.sieve().toString(),
            "WORK",
            folder.toString()),
        "test/monitor.test.js");
  }

  @Test
  void thePageAndTheReportCopeWithOddNamesManySensorsAndOutages() throws Exception {
    FakeMonitor odd =
        new FakeMonitor("odd", List.of("plain", "<b>x</b>", "=1+1", "Deck/Ö 5% & #2", "</script>"))
            .set("<b>x</b>", Status.FAULTY)
            .set("=1+1", Status.FAULTY)
            .set("</script>", Status.SUSPECT);
    odd.settings.putAll(
        Map.of("title", "<b>x</b> bridge", "position.<b>x</b>", "0,0", "position.plain", "9,1"));
    Path report = folder.resolve("report.html");
    odd.writeReport(report);
    FakeMonitor cut = new FakeMonitor("cut", List.of("A", "B", "C")).loseLink();

    FakeMonitor frost =
        new FakeMonitor("frost", List.of("A", "B", "C")).set("B", Status.FAULTY).misfit();
    try (PageServer server =
        new PageServer(Map.of("demo_login", true), odd, cut, viaduct(), mast(), frost)) {
      node(
          Map.of(
              "CHROMIUM",
              chromium(),
              "PAGE",
              server.address().toString(),
              "REPORT",
              report.toUri().toString()),
          "test/page.test.js");
    }
  }

  @Test
  void fortyMonitorsAreSeenAtOnceAndEachActionHitsWhatWasShown() throws Exception {
    Path users = Files.writeString(folder.resolve("users"), "night = owl\n");
    try (PageServer server =
        new PageServer(
            Map.of("demo_login", true, "users_file", users.toString()), Fleet.ofForty())) {
      node(
          Map.of(
              "CHROMIUM",
              chromium(),
              "PAGE",
              server.address().toString(),
              "USERS",
              users.toString()),
          "test/fleet.test.js");
    }
  }

  private static FakeMonitor mast() {
    return new FakeMonitor("mast", List.of("M1", "M2", "M3", "Top", "Cycles"))
        .counter("Cycles")
        .gain("M2", 0.97)
        .screen("Top");
  }

  private static FakeMonitor viaduct() {
    List<String> names = IntStream.range(0, 1000).mapToObj("V%04d"::formatted).toList();
    FakeMonitor viaduct = new FakeMonitor("viaduct", names);
    for (int i = 0; i < names.size(); i++) {
      viaduct.settings.put("position." + names.get(i), i / 10 + "," + i % 10 * 2);
    }
    IntStream.range(0, 10).forEach(i -> viaduct.set(names.get(999 - 97 * i), Status.FAULTY));
    return viaduct.set("V0500", Status.SUSPECT).set("V0001", Status.UNKNOWN);
  }

  private static String chromium() {
    String named = System.getenv("CHROMIUM");
    return named != null ? named : Needs.program("chromium-headless-shell", "chromium").toString();
  }

  private void node(Map<String, String> environment, String... script) throws Exception {
    List<String> command = new ArrayList<>(List.of(script));
    command.add(0, Needs.node("browser").toString());
    Path log = folder.resolve("node.log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(Checkout.root().resolve("itests/browser").toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    Process node = builder.start();
    try {
      boolean passed = node.waitFor(15, TimeUnit.MINUTES) && node.exitValue() == 0;
      assertThat(passed).withFailMessage("%s failed:%n%s", command, Files.readString(log)).isTrue();
    } finally {
      node.descendants().forEach(ProcessHandle::destroyForcibly);
      node.destroyForcibly();
    }
  }
}
