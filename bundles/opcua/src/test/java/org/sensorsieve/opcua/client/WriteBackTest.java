package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.opcua.Fixtures;
import org.sensorsieve.opcua.ScriptedMonitor;
import org.sensorsieve.opcua.session.SessionPool;

class WriteBackTest {
  @TempDir Path directory;
  private final TestHost host =
      new TestHost(null)
          .with(NodeIds.Boolean, "Flags/A", "Valid/A", "Valid/B", "Valid/C")
          .with(NodeIds.Int16, "Flags/B")
          .with(NodeIds.UInt16, "Flags/C", "Flags/Heartbeat");
  private WriteBack writeBack;
  private ScriptedMonitor monitor;
  private final Map<String, String> settings = new ConcurrentHashMap<>();

  private void start(String... keys) throws Exception {
    settings.putAll(
        Map.of("endpoint", host.url(), "flags", "Flags/{sensor}", "heartbeat", "Flags/Heartbeat"));
    for (int i = 0; i < keys.length; i += 2) {
      settings.put(keys[i], keys[i + 1]);
    }
    host.start();
    writeBack = new WriteBack(new SessionPool(Fixtures.home(directory)));
    monitor = new ScriptedMonitor("bridge", settings, writeBack, "A", "B", "C");
    writeBack.addMonitor(monitor.control());
  }

  @AfterEach
  void stop() {
    writeBack.close();
    host.close();
  }

  private void awaitTags(String folder, Object... values) {
    awaitThat(
        () ->
            assertThat(Stream.of("A", "B", "C").map(name -> host.value(folder + "/" + name)))
                .containsExactly(values));
  }

  private void awaitThat(Runnable assertion) {
    eventually()
        .untilAsserted(
            () -> {
              monitor.report();
              assertion.run();
            });
  }

  @Test
  void flagsAreWrittenInTheTagsOwnTypeValueOnlyAndInSmallBatches() throws Exception {
    host.quirks.mostOperations = 2;
    start("flags", "nsu=" + TestHost.URI + ";s=Flags/{sensor}");
    monitor.judge("B");
    awaitTags("Flags", false, (short) 1, ushort(0));
    monitor.judge("A", "C");
    awaitTags("Flags", true, (short) 0, ushort(1));
    awaitThat(() -> assertThat(host.value("Flags/Heartbeat")).isNotIn(null, ushort(0), ushort(1)));
  }

  @Test
  void withoutEvidenceNoFlagIsClearedAndTheHeartbeatRests() throws Exception {
    start("valid", "Valid/{sensor}");
    awaitTags("Valid", false, false, false);
    assertThat(host.quirks.writes)
        .allMatch(write -> write.getNodeId().getIdentifier().toString().startsWith("Valid"));

    monitor.judge("A");
    awaitTags("Valid", true, true, true);
    monitor.loseLink();
    awaitTags("Valid", false, false, false);
    Object beat = host.value("Flags/Heartbeat");
    eventually()
        .during(Duration.ofMillis(1700))
        .until(() -> Objects.equals(host.value("Flags/Heartbeat"), beat));
    assertThat(host.value("Flags/A")).isEqualTo(true);

    monitor.judge();
    awaitTags("Valid", true, true, true);
    writeBack.removeMonitor(monitor.control());
    awaitTags("Valid", false, false, false);
  }

  @Test
  void aWriteIsRepeatedUntilItSucceedsAndAgainAfterTheHostRestarts() throws Exception {
    host.quirks.refuseWrites = true;
    start();
    monitor.judge("A");
    awaitThat(() -> assertThat(host.quirks.writes).hasSizeGreaterThan(6));
    assertThat(host.quirks.writes)
        .noneMatch(write -> write.getNodeId().getIdentifier().equals("Flags/Heartbeat"));
    host.quirks.refuseWrites = false;
    awaitTags("Flags", true, (short) 0, ushort(0));

    host.close();
    host.earlierNamespaces = List.of("urn:test:other");
    host.start();
    awaitTags("Flags", true, (short) 0, ushort(0));
  }

  @Test
  void changedKeysApplyAtOnceAndWrongOnesStopTheWriting() throws Exception {
    start();
    monitor.judge();
    awaitTags("Flags", false, (short) 0, ushort(0));
    settings.put("flags", "Valid/{sensor}");
    monitor.judge("A");
    awaitTags("Valid", true, false, false);
    assertThat(host.value("Flags/A")).isEqualTo(false);

    settings.put("flags", "Valid");
    monitor.report();
    assertThat(monitor.warnings.values())
        .anyMatch(text -> text.contains("opcua.flags must hold {sensor}"));
    eventually().until(() -> host.sessions().isEmpty());
  }

  @Test
  void aSensorsOwnTagIsNeverWrittenEvenIfItIsConfigured() throws Exception {
    host.with(NodeIds.Int16, "Deck/A", "Deck/B", "Deck/C");
    start("folder", "Deck", "flag.B", "Deck/B");
    monitor.judge("A");
    awaitTags("Flags", true, null, ushort(0));
    assertThat(monitor.warnings.values())
        .anyMatch(text -> text.contains("Objects/Deck/B (it is a sensor's tag)"));
    assertThat(host.quirks.writes)
        .allMatch(write -> write.getNodeId().getIdentifier().toString().startsWith("Flags"));
  }
}
