package org.sensorsieve.itests.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.itests.support.Checkout;
import org.sensorsieve.itests.support.Needs;

/** Runs the scripts of the folder {@code test}, each against a real container. */
class NodeOpcUaIT {
  @TempDir Path folder;

  @Test
  void aClientSeesTheDemosFaultAndAcknowledgesItsAlarmOverAnEncryptedChannel() throws Exception {
    run("test/client.test.js");
  }

  @Test
  void anEncryptedServerIsTheSourceAndTakesTheFlags() throws Exception {
    run("test/server.test.js");
  }

  @Test
  void noQuirkOfAServerStopsOrMisleadsAMonitor() throws Exception {
    run("test/quirks.test.js");
  }

  @Test
  void slowTagsAndMixedFoldersCommissionThemselvesLiveAndFromHistory() throws Exception {
    run("test/slow.test.js");
  }

  @Test
  void aReplayedMixedFileGivesTheGroupsOfTrainAndTheVerdictsOfCheck() throws Exception {
    run("test/replay.test.js");
  }

  private void run(String script) throws Exception {
    Path log = folder.resolve("node.log");
    ProcessBuilder builder =
        new ProcessBuilder(Needs.node("interop").toString(), script)
            .directory(Checkout.root().resolve("itests/interop").toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("SIEVE", Checkout.sieve().toString());
    Process node = builder.start();
    try {
      boolean passed = node.waitFor(15, TimeUnit.MINUTES) && node.exitValue() == 0;
      assertThat(passed).withFailMessage("%s failed:%n%s", script, Files.readString(log)).isTrue();
      Files.readAllLines(log).stream()
          .filter(line -> line.startsWith("Measured:"))
          .forEach(System.out::println);
    } finally {
      node.descendants().forEach(ProcessHandle::destroyForcibly);
      node.destroyForcibly();
    }
  }
}
