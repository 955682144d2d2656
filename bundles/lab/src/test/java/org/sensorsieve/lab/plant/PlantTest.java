package org.sensorsieve.lab.plant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.bridge.Bridge;

class PlantTest {
  private final Bridge bridge = Bridge.builder().sensors(4).build();

  private static void await(Callable<Boolean> condition) {
    Awaitility.await().atMost(Duration.ofSeconds(90)).until(condition);
  }

  private static Instant time(DataValue value) {
    return value.getSourceTime().getJavaInstant();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40})
  void theBacklogRunsOnIntoLiveDataWithoutLossAndOnlyOnce(int block) throws Exception {
    Instant started = Instant.now();
    try (Plant plant = Plant.start(bridge, 7, PlantOptions.live(0, block, 30));
        Listener first = new Listener(plant.endpoint(), bridge.sensors(), 0)) {
      Instant subscribed = Instant.now();
      await(() -> first.samples("S03").length > 31 * 200);
      List<DataValue> values = first.values("S03");
      assertThat(time(values.get(0))).isBefore(subscribed.minusSeconds(25));
      assertThat(time(values.get(values.size() - 1))).isAfter(started);
      for (int i = 1; i < values.size(); i++) {
        assertThat(time(values.get(i))).isEqualTo(time(values.get(i - 1)).plusMillis(5L * block));
      }
      assertThat(bridge.start(7).next(40_000).channel(2)).containsSequence(first.samples("S03"));
      try (Listener second = new Listener(plant.endpoint(), bridge.sensors(), 0)) {
        await(() -> !second.values("S01").isEmpty());
        assertThat(time(second.values("S01").get(0))).isAfter(started);
      }
    }
  }

  @Test
  void aPatientPlantSendsAWholeRecordingToALateSubscriberAtAnySpeed() throws Exception {
    double[] samples =
        IntStream.range(0, 3001).mapToDouble(t -> t == 9 ? Double.NaN : t / 7).toArray();
    Recording recording =
        Recording.of("r", List.of("a"), Window.adopt(Instant.EPOCH, 20, new double[][] {samples}));
    try (Plant plant = Plant.start(recording, new PlantOptions(0, 1, 0, 1000, true, false));
        Listener listener = new Listener(plant.endpoint(), List.of("a"), 0)) {
      plant.awaitEnd();
      await(() -> listener.values("a").size() == samples.length);
      assertThat(listener.samples("a")).isEqualTo(samples);
      assertThat(plant.traffic()).isEqualTo(new Plant.Traffic(3001, 3001, 0));
    }
  }

  @Test
  void aViewerThatPollsSeesFaultsAndWritesFlagsButNotSensors() throws Exception {
    try (Plant plant = Plant.start(bridge, 1, PlantOptions.live(0, 1, 0));
        Listener viewer = new Listener(plant.endpoint(), List.of("S02"), 100)) {
      await(() -> Arrays.stream(viewer.samples("S02")).anyMatch(Double::isFinite));
      int seen = viewer.values("S02").size();
      plant.faults().inject("S02", FaultKind.DROPOUT);
      await(() -> Arrays.stream(viewer.samples("S02")).skip(seen).anyMatch(Double::isNaN));

      assertThat(plant.flag("S02")).isEmpty();
      assertThat(viewer.write("Flags/S02", true).isGood()).isTrue();
      assertThat(viewer.write("Flags/Heartbeat", UInteger.valueOf(5)).isGood()).isTrue();
      assertThat(viewer.write("Bridge/S02", 1.0).isBad()).isTrue();
      assertThat(plant.flag("S02")).contains(true);
      assertThat(plant.heartbeat()).contains(5L);
    }
  }

  @Test
  void aTakenPortIsNamedAndIsFreeAgainAfterClosing() {
    PlantOptions same;
    try (Plant plant = Plant.start(bridge, 1, PlantOptions.live(0, 1, 0))) {
      same = PlantOptions.live(URI.create(plant.endpoint()).getPort(), 1, 0);
      assertThatThrownBy(() -> Plant.start(bridge, 1, same))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("port " + same.port());
    }
    try (Plant again = Plant.start(bridge, 1, same)) {
      assertThat(again.endpoint()).endsWith(":" + same.port());
    }
  }
}
