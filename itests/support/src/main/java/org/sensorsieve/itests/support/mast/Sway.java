package org.sensorsieve.itests.support.mast;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** What eight sensors read on a mast that sways in three modes. Not safe for several threads. */
public final class Sway {
  public static final List<String> SENSORS =
      IntStream.rangeClosed(1, 8).mapToObj(i -> "M" + i).toList();

  private static final double[] RADIANS = {0.3, 0.8, 1.5};
  private static final double DECAY = 0.98;

  private final Random random = new Random(1);
  private final double[] now = new double[RADIANS.length];
  private final double[] before = new double[RADIANS.length];

  /** The next samples, by sensor. The one that is named adds noise of its own. */
  public double[][] next(int samples, String noisy) {
    double[][] block = new double[SENSORS.size()][samples];
    for (int t = 0; t < samples; t++) {
      for (int mode = 0; mode < now.length; mode++) {
        double next =
            2 * DECAY * Math.cos(RADIANS[mode]) * now[mode] - DECAY * DECAY * before[mode];
        before[mode] = now[mode];
        now[mode] = next + random.nextGaussian();
      }
      for (int s = 0; s < block.length; s++) {
        block[s][t] = random.nextGaussian() * (SENSORS.get(s).equals(noisy) ? 5 : 0.2);
        for (int mode = 0; mode < now.length; mode++) {
          block[s][t] += now[mode] * Math.sin((mode + 1) * Math.PI * (s + 0.7) / 9);
        }
      }
    }
    return block;
  }
}
