package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.monitor.store.MemoryStore;
import org.sensorsieve.monitor.store.SavedMemory;

class MemoryTest extends Rig {
  private static final String PATIENT = "on.delay=3";

  @ParameterizedTest
  @ValueSource(strings = {"restart", "key", "strategy", "engine", "activation"})
  void evidenceOutlastsAChangeOf(String what) {
    configure(PATIENT);
    levels.put("b", 99.0);
    judge(2);
    switch (what) {
      case "restart" -> restart(PATIENT);
      case "key" -> configure(PATIENT, "tests=32");
      case "strategy" -> configure(PATIENT, "strategy=cgt");
      case "activation" -> monitor().activate(1, "engineer");
      default -> {
        host.engines().remove(engine);
        awaitState(MonitorState.WAITING, "vibration");
        host.engines().add("", engine);
      }
    }
    await().until(() -> engine.strategies.size() == 2);
    assertThat(activeAlarms()).isEmpty();
    judge(1);
    assertThat(status("b")).isEqualTo(Status.FAULTY);
  }

  @Test
  void theMemoryIsStoredEachMinuteAndAtOnceWhenAFlagRises() {
    MemoryStore store = new MemoryStore(stored(""));
    configure("stale.seconds=3600");
    judge(1);
    await().until(() -> store.readMemory("").isPresent());
    Optional<SavedMemory> first = store.readMemory("");
    levels.put("b", 99.0);
    judge(1);
    assertThat(store.readMemory("")).isEqualTo(first);
    pass(61);
    await().until(() -> !store.readMemory("").equals(first));
    judge(1);
    await().until(() -> store.readMemory("").orElseThrow().flags().contains("b"));
  }

  @Test
  void aFlagThatFellAfterTheLastMemoryStaysDownAfterAKill() throws IOException {
    configure();
    flag("b");
    await()
        .until(
            () -> new MemoryStore(stored("")).readMemory("").orElseThrow().flags().contains("b"));
    monitor().setOutOfService("b", true, "operator");
    monitor().setOutOfService("b", false, "operator");
    kill();
    judge(2);
    assertThat(status("b")).isEqualTo(Status.SUSPECT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"format\":\"sensorsieve-memory\",\"version\":2}\n", "cut short"})
  void aMemoryThatCannotBeReadIsSetAsideAndFlagsStay(String content) throws IOException {
    configure();
    flag("b");
    monitors.remove("m");
    byte[] whole = Files.readAllBytes(stored("memory.bin"));
    byte[] bad =
        content.equals("cut short")
            ? Arrays.copyOf(whole, whole.length - 1)
            : content.getBytes(StandardCharsets.UTF_8);
    Files.write(stored("memory.bin"), bad);
    configure();
    judge(1);
    assertThat(status("b")).isEqualTo(Status.FAULTY);
    assertThat(stored("memory.bin.unread")).hasBinaryContent(bad);
    assertThat(events()).contains("memory lost");
  }

  @Test
  void aReplacementOutlastsAKillIsLearntOnceAndKeepsTheHistory() throws IOException {
    configure();
    flag("b");
    restart();
    await().until(() -> monitor().report().isPresent());
    monitor().replaced("b", "technician");
    assertThat(activeAlarms()).isEmpty();
    kill();
    judge(3);
    assertThat(status("b")).isEqualTo(Status.OK);

    restart();
    levels.put("b", 999.0);
    judge(2);
    assertThat(status("b")).isEqualTo(Status.FAULTY);
    CalibrationHistory history = monitor().detail("b").calibration();
    assertThat(history.gain())
        .extracting(point -> point.measure().value())
        .containsExactly(99.0, 99.0, 99.0, 999.0, 999.0);
    assertThat(history.replacements()).containsExactly(Instant.ofEpochSecond(8));
    assertThat(monitor().journal("b", 99))
        .anyMatch(entry -> entry.event().equals("replaced") && entry.user().equals("technician"));
  }

  @Test
  void aSensorThatIsReplacedOutOfServiceLearnsItsBaselineOnItsReturn() {
    configure();
    judge(1);
    monitor().setOutOfService("b", true, "technician");
    monitor().replaced("b", "technician");
    judge(3);
    levels.put("b", 99.0);
    monitor().setOutOfService("b", false, "technician");
    judge(3);
    assertThat(status("b")).isEqualTo(Status.OK);
    assertThatThrownBy(() -> monitor().replaced("z", "u")).hasMessageContaining("no sensor \"z\"");
  }

  @Test
  void aRoundThatIsUnderWayDoesNotRaiseAReplacedSensorsFlagAgain() {
    configure();
    flag("b");
    engine.gate.drainPermits();
    send(FakeEngine.WINDOW);
    await().until(engine.gate::hasQueuedThreads);
    monitor().replaced("b", "technician");
    engine.gate.release(1000);
    judge(0);
    assertThat(activeAlarms()).isEmpty();
    assertThat(monitor().assurances()).containsKey("a").doesNotContainKey("b");
  }

  @Test
  void eachNewNoteOnTheStructureIsJournalledOnceAndItsModesAreKept() {
    configure();
    for (String note : List.of("Up 3%.", "Up 3%.", "restart", "Up 6%.", "")) {
      if (note.equals("restart")) {
        restart();
      } else {
        engine.structure =
            new Structure(
                List.of(new Structure.Mode(0, 2, 2.125)),
                0.06,
                0.15,
                Optional.of(note).filter(text -> !text.isEmpty()));
      }
      judge(1);
    }
    assertThat(monitor().journal(99))
        .filteredOn(entry -> entry.event().equals("structure"))
        .extracting(JournalRecord::detail)
        .containsExactly("The modes are near those of the model again.", "Up 6%.", "Up 3%.");
    assertThat(monitor().structure().present()).isEqualTo(engine.structure);
    assertThat(monitor().structure().modes().get(0).points()).hasSize(5);
  }

  @Test
  void temperaturesHoldTheirValueAndAreNoSensors() {
    tags.addAll(List.of("Temp deck", "Temp air"));
    configure("temperature.tags=temp*");
    feed().sample(6, 0, 10);
    feed().sample(7, 0, 20);
    judge(2);
    feed().badQuality(7, "Broken.", true);
    judge(1);
    assertThat(engine.temperatures).containsExactly(15.0, 15.0, 10.0);
    assertThat(monitor().status().sensors()).hasSize(SENSORS.size());

    feed().disconnected("One server is down");
    judge(1);
    assertThat(engine.temperatures.get(3)).isNaN();

    configure("temperature.tags=T1");
    await()
        .untilAsserted(
            () ->
                assertThat(monitor().warnings())
                    .anyMatch(warning -> warning.contains("temperature.tags")));
  }

  @Test
  void aModelThatIsOlderThanAReplacementLearnsTheBaselineAgainButNeverAFault() {
    configure("training.seconds=41");
    judge(1);
    monitor().setOutOfService("f", true, "engineer");
    monitor().retrain("engineer");
    judge(11);
    await().until(() -> monitor().retraining().isEmpty());
    monitor().replaced("b", "technician");
    monitor().replaced("c", "technician");
    judge(3);
    flag("c");

    monitor().activate(2, "engineer");
    await().until(() -> engine.strategies.size() == 2);
    judge(3);
    assertThat(monitor().detail("b").calibration().replacements()).hasSize(1);
    assertThat(monitor().journal(9))
        .anyMatch(entry -> entry.detail().contains("replacement of b. "));
    assertThat(status("c")).isEqualTo(Status.FAULTY);
  }
}
