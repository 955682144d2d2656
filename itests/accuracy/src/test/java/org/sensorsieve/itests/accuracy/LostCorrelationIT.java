package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.itests.accuracy.Commissioned.TRAINED;
import static org.sensorsieve.itests.accuracy.Commissioned.healthy;
import static org.sensorsieve.itests.accuracy.Trained.changed;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.bridge.Bridge;

/** Sensors that carry a wrong signal of the usual level, on made-up data. */
class LostCorrelationIT {
  private static final int WINDOW = 2048;
  private static final List<String> NAMES = List.of("a", "b", "c", "d", "left", "right");
  private static final Trained PAIRED = Trained.on(Recording.of("paired", NAMES, paired(1, 6)));

  /** Four sensors on one part, and two on another that only witness each other. */
  private static Window paired(long seed, int windows) {
    Random random = new Random(seed);
    double[][] channels = new double[NAMES.size()][windows * WINDOW];
    for (double radians : new double[] {0.3, 0.8, 0.5, 1.2}) {
      boolean onPair = radians == 0.5 || radians == 1.2;
      double now = 0;
      double before = 0;
      for (int t = 0; t < channels[0].length; t++) {
        double next = 1.96 * Math.cos(radians) * now - 0.9604 * before + random.nextGaussian();
        before = now;
        now = next;
        for (int s = onPair ? 4 : 0; s < (onPair ? 6 : 4); s++) {
          channels[s][t] +=
              now * (onPair ? 1 : Math.cos(radians * s)) + 0.1 * random.nextGaussian();
        }
      }
    }
    return Window.adopt(Instant.EPOCH, 100, channels);
  }

  private static Window delayed(Window window, int sensor, int samples) {
    return window.with(
        sensor,
        IntStream.range(0, window.length())
            .mapToDouble(t -> window.value(sensor, Math.floorMod(t - samples, window.length())))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 12})
  void crossedCablesFlagBothSensorsAndLeaveTheModelAlone(int other) {
    Window window = Trained.whole(healthy(62, 2));
    Trained.Checked checked =
        TRAINED.check(window.with(5, window.channel(other)).with(other, window.channel(5)));
    assertThat(checked.flags).containsOnlyKeys("S06", TRAINED.model().sensors().get(other));
    assertThat(checked.misfits).isZero();
  }

  @Test
  void aSignalFromAnotherTimeIsNamedForWhatItIs() {
    Trained.Checked checked = TRAINED.check(delayed(Trained.whole(healthy(62, 2)), 8, 700));
    assertThat(checked.flags).containsOnlyKeys("S09");
    assertThat(checked.flags.get("S09").kind()).isEqualTo(FaultKind.OTHER);
    assertThat(checked.last.verdicts().get(8).reason()).contains("no longer follows");
  }

  @Test
  void aNightSoQuietThatOnlyNoiseIsLeftIsNoFault() {
    Window nights =
        Bridge.builder()
            .excitationRange(1000)
            .cycle(200)
            .traffic(0)
            .build()
            .start(2)
            .next(20 * WINDOW);
    assertThat(TRAINED.check(nights).faultyBeforeHold).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void twoThatOnlyWitnessEachOtherAreNeitherConvictedNorOk(int wrong) {
    Window window = paired(2, 4);
    assertThat(PAIRED.check(window).statuses()).containsOnly(Status.OK);
    for (Window faulty :
        List.of(
            delayed(window, wrong, 700),
            delayed(window, wrong, 2),
            changed(window, wrong, v -> -v),
            changed(window, wrong, v -> 0.7 * v))) {
      Trained.Checked checked = PAIRED.check(faulty);
      assertThat(checked.flags).isEmpty();
      assertThat(checked.statuses().subList(0, 4)).containsOnly(Status.OK);
      assertThat(checked.statuses().subList(4, 6)).containsOnly(Status.UNKNOWN);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void oneOfThemThatIsDeadOrNoisyIsStillFlagged(int wrong) {
    Random random = new Random(1);
    Window window = paired(2, 4);
    assertThat(PAIRED.check(changed(window, wrong, v -> 0.001 * v)).flags)
        .containsOnlyKeys(NAMES.get(wrong));
    assertThat(PAIRED.check(changed(window, wrong, v -> v + 3 * random.nextGaussian())).flags)
        .containsOnlyKeys(NAMES.get(wrong));
  }
}
