package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.core.data.InputException;

class CommissioningTest extends Rig {
  @Test
  void withoutAModelItCollectsTrainsAndStartsShowingProgress() {
    configure("model=", "training.seconds=50");
    engine.gate.drainPermits();
    send(2000);
    awaitState(MonitorState.COLLECTING, "6 sensors at 100 Hz: 20 of 50 s");
    send(3000);
    awaitState(MonitorState.TRAINING, "50% (fitting)");
    assertThat(status("a")).isEqualTo(Status.UNKNOWN);
    engine.gate.release(1000);
    awaitState(MonitorState.WAITING);
    judge(1);
    assertThat(monitor().models()).singleElement().matches(StoredVersion::active);
    assertThat(stored("collection")).isEmptyDirectory();
    monitors.remove("m");
    configure("model=");
    judge(1);
  }

  /** As when a poll falls into the delivery of a backlog, which comes tag by tag. */
  @Test
  void tagsThatHadAStreamBeforeTheOthersAreNotLeftOutForWhatItTook() {
    configure("model=", "training.seconds=50");
    mute.addAll(List.of("d", "e", "f"));
    send(2000);
    awaitState(MonitorState.COLLECTING, "3 sensors at 100 Hz: 20 of 50 s");
    sample = 0;
    mute.clear();
    mute.addAll(List.of("a", "b", "c"));
    send(2000);
    awaitState(MonitorState.COLLECTING, "6 sensors");
    mute.clear();
    send(1000);
    awaitState(MonitorState.COLLECTING, "6 sensors at 100 Hz: 10 of 50 s");
  }

  @Test
  void retrainingWithholdsAFlaggedSensorAndWaitsToBeActivated() {
    configure("training.seconds=48");
    flag("b");
    monitor().retrain("engineer");
    assertThatThrownBy(() -> monitor().retrain("engineer")).hasMessageContaining("already");
    judge(12);
    await().until(() -> monitor().retraining().isEmpty());
    assertThat(monitor().models()).extracting(StoredVersion::active).containsExactly(true, false);
    assertThat(engine.load(directory.resolve("data/m/models/v2.model")).sensors())
        .containsExactly("a", "c", "d", "e", "f");

    assertThat(monitor().waitingVersion()).hasValue(2);
    monitor().activate(2, "engineer");
    flowUntil(() -> sensor("b").verdict().reason().startsWith("Not in the model"));
    monitor().activate(1, "engineer");
    flowUntil(() -> status("b") == Status.FAULTY);
    restart();
    assertThat(monitor().waitingVersion()).isEmpty();
  }

  private void leaveOutB() {
    configure("training.seconds=48");
    flag("b");
    monitor().retrain("engineer");
    judge(12);
    await().until(() -> monitor().retraining().isEmpty());
    monitor().activate(2, "engineer");
    flowUntil(() -> status("b") == Status.UNKNOWN && status("a") == Status.OK);
  }

  private void flowUntilTrained() {
    await()
        .until(
            () -> {
              send(1200);
              awaitPasses();
              return monitor().retraining().isEmpty();
            });
  }

  @Test
  void aRepairedSensorThatTrainingLeftOutComesBackInOneActionAlsoOverARestart() {
    leaveOutB();
    monitor().setOutOfService("b", true, "technician");
    levels.clear();
    monitor().replaced("b", "technician");
    assertThat(activeAlarms()).isEmpty();
    restart("training.seconds=48");
    flowUntilTrained();
    assertThat(monitor().training().orElseThrow().message()).startsWith("Version 3 is in use.");
    flowUntil(() -> status("b") == Status.OK);
  }

  @Test
  void aSensorThatIsStillUnusableChangesNoModelAndTheUserIsTold() {
    leaveOutB();
    levels.put("b", FakeEngine.FROZEN);
    send(FakeEngine.WINDOW);
    awaitPasses();
    monitor().replaced("b", "technician");
    flowUntilTrained();
    assertThat(monitor().training().orElseThrow().message()).contains("left out b again");
    assertThat(monitor().models()).hasSize(2);
  }

  @Test
  void normalTooIsRefusedAtOnceWhileASensorIsFlagged() {
    configure();
    flag("b");
    assertThatThrownBy(() -> monitor().acceptAsNormal("engineer"))
        .hasMessageContaining("faulty in it: b.");
    assertThat(monitor().retraining()).isEmpty();
  }

  @Test
  void cancellingEndsTheTrainingThatWasShownAndNoOther() {
    configure("training.seconds=48");
    judge(1);
    monitor().retrain("engineer");
    judge(4);
    Instant began = monitor().training().orElseThrow().began();
    monitor().cancelTraining(began, "ann");
    monitor().cancelTraining(began, "ann");
    assertThat(monitor().retraining()).isEmpty();
    assertThat(events()).endsWith("retraining", "training cancelled");
    assertThat(stored("collection")).isEmptyDirectory();

    monitor().retrain("engineer");
    assertThatThrownBy(() -> monitor().cancelTraining(began, "ann"))
        .hasMessageContaining("ended already");
    assertThat(monitor().retraining()).isPresent();
  }

  @Test
  void aRollbackOutlastsARestartThoughTheKeyNamesANewerFile() throws IOException {
    configure();
    judge(1);
    Path newer = directory.resolve("newer.model");
    engine.save(FakeEngine.model(SENSORS.subList(0, 5), 100, List.of()), newer);
    configure("model=" + newer);
    await()
        .untilAsserted(
            () ->
                assertThat(monitor().models())
                    .extracting(StoredVersion::active)
                    .containsExactly(false, true));
    monitor().activate(1, "engineer");
    monitors.remove("m");
    configure("model=" + newer);
    judge(1);
    assertThat(status("f")).isEqualTo(Status.OK);
    assertThat(monitor().models()).hasSize(2);
  }

  @Test
  void aFailedTrainingSaysWhyAndCollectsAgain() {
    configure("model=", "training.seconds=1");
    SENSORS.forEach(sensor -> levels.put(sensor, FakeEngine.FROZEN));
    send(4100);
    awaitState(MonitorState.COLLECTING, "Every channel is empty.");
    levels.clear();
    pass(6);
    send(4100);
    await().until(() -> monitor().report().isPresent());
  }

  @Test
  void stoppingEndsATrainingAtOnceAndKeepsItsData() {
    configure("model=", "training.seconds=1");
    engine.gate.drainPermits();
    send(4100);
    awaitState(MonitorState.TRAINING, "50%");
    monitors.remove("m");
    engine.gate.release(1000);
    configure("model=", "training.seconds=1");
    send(300);
    await().until(() -> monitor().report().isPresent());
  }

  @Test
  void aCollectionThatAUserAskedForGoesOnAfterARestart() {
    configure("training.seconds=48");
    judge(1);
    monitor().retrain("engineer");
    judge(8);
    restart("training.seconds=48");
    judge(1);
    await()
        .untilAsserted(
            () -> assertThat(monitor().retraining().orElseThrow()).contains("36 of 48 s"));
    judge(3);
    await().until(() -> monitor().retraining().isEmpty());
    assertThat(monitor().models()).hasSize(2);
    assertThat(monitor().journal(1).get(0).user()).isEqualTo("engineer");
  }

  @Test
  void aDamagedCollectionBeginsAnew() throws IOException {
    configure("model=");
    send(2000);
    awaitState(MonitorState.COLLECTING, "20 of");
    monitors.remove("m");
    Files.write(stored("collection/1.rows"), new byte[10]);
    configure("model=");
    send(500);
    awaitState(MonitorState.COLLECTING, ": 5 of");
    assertThat(events()).contains("collection lost");
  }

  @Test
  void tagsOfTwoRatesAreCollectedApart() {
    tags.addAll(List.of("x", "y", "z"));
    configure("model=");
    for (int i = 0; i < 500; i++) {
      for (int tag = 6; tag < 9; tag++) {
        feed().sample(tag, i * 50_000_000L, 1);
        if (i == 31) {
          // Each tag tells its rate in another pass.
          awaitPasses();
        }
      }
    }
    send(2500);
    awaitState(MonitorState.COLLECTING, "sensors at");
    await()
        .untilAsserted(
            () ->
                assertThat(
                        List.of(
                            stored("collection/1.rows").toFile().length(),
                            stored("collection/2.rows").toFile().length()))
                    .containsExactlyInAnyOrder(8L * 6 * 2500, 8L * 3 * 500));
    assertThat(monitor().counters())
        .containsEntry("samples_lost", 0L)
        .containsEntry("samples_received", 16_500L);
  }

  @Test
  void aConditionThatIsNormalTooBecomesAnActiveVersionThatCanBeRolledBack() {
    configure("training.seconds=48");
    engine.misfit = Optional.of("The structure has changed.");
    judge(1);
    monitor().acceptAsNormal("engineer");
    send(4800);
    await().until(() -> monitor().retraining().isEmpty());
    assertThat(engine.extensions).singleElement().matches(Optional::isPresent);
    assertThat(monitor().models()).extracting(StoredVersion::active).containsExactly(false, true);
    assertThat(monitor().models().get(1).note()).startsWith("Version 1 with a further normal");
    engine.misfit = Optional.empty();
    flowUntil(() -> monitor().status().state() == MonitorState.MONITORING);
    assertThat(events())
        .containsSubsequence("accepting as normal", "model activated", "model fits");

    monitor().activate(1, "engineer");
    assertThat(monitor().models()).extracting(StoredVersion::active).containsExactly(true, false);
  }

  @Test
  void aRefusalToAcceptIsShownAndJournalledAndChangesNoModel() {
    configure("training.seconds=48");
    judge(1);
    monitor().acceptAsNormal("engineer");
    flag("b");
    judge(10);
    await().until(() -> monitor().retraining().isEmpty());
    assertThat(monitor().training().orElseThrow().phase()).isEqualTo(Training.Phase.FAILED);
    assertThat(monitor().warnings())
        .singleElement()
        .asString()
        .contains("not accepted as normal", "fault would become normal");
    assertThat(events()).contains("accepting as normal").endsWith("not accepted as normal");
    assertThat(monitor().models()).hasSize(1);

    pass(9 * 3600);
    await().until(() -> monitor().warnings().isEmpty());
  }

  @Test
  void withoutAModelNothingCanBeNormalToo() {
    configure("model=");
    await().until(() -> monitor().retraining().isPresent());
    assertThatThrownBy(() -> monitor().acceptAsNormal("engineer"))
        .isInstanceOf(InputException.class);
  }
}
