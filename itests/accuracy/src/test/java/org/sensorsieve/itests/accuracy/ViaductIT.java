package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.Faults;

/** A network of many zones, whose spans have modes that lie close together. */
class ViaductIT {
  private static final Bridge VIADUCT =
      Bridge.builder().sensors(Integer.getInteger("sensors", 200)).rate(100).build();
  private static final Trained TRAINED = Trained.on(VIADUCT.recording(120, 1));

  @Test
  void everySensorHasWitnesses() {
    assertThat(TRAINED.model().report().sensors())
        .allMatch(fit -> fit.redundant() && fit.fit() > 0.8);
  }

  @Test
  void aSensorThatIsWrongForAThirdOfTheTrainingIsLearntFromTheRest() {
    Bridge bridge = Bridge.builder().sensors(40).rate(100).build();
    Window data =
        Faults.inject(
            bridge.start(1).next(24 * 2048), 10, FaultKind.GAIN, 16 * 2048, new Random(1));
    assertThat(Trained.on(Recording.of("spoilt", bridge.sensors(), data)).check(data).flags)
        .containsOnlyKeys(bridge.sensors().get(10));
  }

  /** Such a peak is now one mode's and now its neighbour's, by which of them the traffic drives. */
  @Test
  void closeModesAreNoChangeOfTheStructureAndGainsAreFoundAlone() {
    Window data = VIADUCT.start(2).next(20 * 2048);
    List<String> faulty = new ArrayList<>();
    for (int s = 3; s < data.sensors(); s += 17) {
      data = Faults.inject(data, s, FaultKind.GAIN, 8 * 2048, new Random(s));
      faulty.add(VIADUCT.sensors().get(s));
    }
    Trained.Checked checked = TRAINED.check(data);
    assertThat(checked.flags).containsOnlyKeys(faulty);
    assertThat(checked.misfits).isZero();
  }
}
