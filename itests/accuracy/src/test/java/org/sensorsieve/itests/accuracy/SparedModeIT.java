package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/** Damage that moves most modes, so that the one it spares is the odd one out. */
class SparedModeIT {
  private static final List<String> SENSORS = List.of("a", "b", "c", "d", "e", "f", "g", "h");
  private static final double DECAY = 0.99;

  /** All eight would be right. The bound is the measured figure, which docs/method.md gives. */
  @Test
  void aFallOfTwoModesInThreeIsSeldomTakenForWeather() {
    int alarms = 0;
    for (int seed = 1; seed <= 8; seed++) {
      Trained trained = Trained.on(Recording.of("mast", SENSORS, mast(seed, 1, 6)));
      assertThat(trained.check(mast(100 + seed, 1, 20)).misfits).isZero();
      Trained.Checked damaged = trained.check(mast(100 + seed, 0.9, 20));
      assertThat(damaged.flags).isEmpty();
      alarms += damaged.misfits > 0 ? 1 : 0;
    }
    assertThat(alarms).isGreaterThanOrEqualTo(7);
  }

  private static Window mast(long seed, double upperModes, int windows) {
    Random random = new Random(seed);
    double[] radians = {0.3, 0.8 * upperModes, 1.5 * upperModes};
    double[][] channels = new double[SENSORS.size()][windows * 2048];
    for (int mode = 0; mode < radians.length; mode++) {
      double now = 0;
      double before = 0;
      for (int t = 0; t < channels[0].length; t++) {
        double next = 2 * DECAY * Math.cos(radians[mode]) * now - DECAY * DECAY * before;
        before = now;
        now = next + random.nextGaussian();
        for (int s = 0; s < channels.length; s++) {
          channels[s][t] +=
              now * Math.sin((mode + 1) * Math.PI * (s + 0.7) / 9) + 0.1 * random.nextGaussian();
        }
      }
    }
    return Window.adopt(Instant.EPOCH, 100, channels);
  }
}
