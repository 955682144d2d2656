package org.sensorsieve.lab.bridge;

import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.sensorsieve.core.data.Window;

/**
 * The bridge's slow tags: temperatures that follow the air and the sun, each with its own lag, and
 * the bearings that move with them. A day lasts {@value #DAY} rows at any step. For one thread.
 */
public final class Warmth {
  public static final List<String> NAMES = List.of("T1", "T2", "T3", "T4", "T5", "T6", "B1", "B2");
  public static final List<String> UNITS = List.of("°C", "°C", "°C", "°C", "°C", "°C", "mm", "mm");

  /** A row every quarter of an hour makes it a real day. */
  private static final int DAY = 96;

  /**
   * A reading is level + air · a + sun · s + noise, where a and s trail their causes by a
   * first-order lag.
   *
   * @param lag in rows
   */
  private record Tag(double level, double air, double sun, double lag, double noise) {}

  private static final List<Tag> TAGS =
      List.of(
          new Tag(12, 1.0, 0.5, 1, 0.05),
          new Tag(12, 1.0, 6.0, 2, 0.08),
          new Tag(12.5, 0.95, 4.0, 3, 0.05),
          new Tag(12, 0.9, 2.0, 4, 0.05),
          new Tag(11.5, 0.9, 1.0, 5, 0.05),
          new Tag(12, 0.95, 3.0, 2, 0.06),
          new Tag(3, 0.6, 1.8, 4, 0.04),
          new Tag(-2, -0.5, -1.2, 3, 0.04));

  private final double step;
  private final SplittableRandom random;
  private final double[] phases;
  private final double[] lagged = new double[TAGS.size()];
  private long row = -DAY;

  /** Rows so many seconds apart, from time zero. The seed sets the weather and the noise. */
  public Warmth(double step, long seed) {
    this.step = step;
    random = new SplittableRandom(seed);
    phases = random.doubles(4, 0, 2 * Math.PI).toArray();
    next(DAY);
  }

  /** The next rows of all tags. */
  public Window next(int rows) {
    Instant start = Instant.EPOCH.plusMillis(Math.round(row * step * 1000));
    double[][] channels = new double[TAGS.size()][rows];
    for (int i = 0; i < rows; i++, row++) {
      double day = 2 * Math.PI * row / DAY;
      double air =
          6 * Math.sin(day - 0.6)
              + Math.sin(day / 0.37 + phases[0])
              + 1.2 * Math.sin(day / 1.7 + phases[1]);
      double sun =
          Math.max(0, Math.sin(day))
              * (0.7
                  + 0.2 * Math.sin(day / 0.23 + phases[2])
                  + 0.1 * Math.sin(day / 2.3 + phases[3]));
      for (int s = 0; s < channels.length; s++) {
        Tag tag = TAGS.get(s);
        lagged[s] += (tag.air * air + tag.sun * sun - lagged[s]) / tag.lag;
        channels[s][i] = tag.level + lagged[s] + tag.noise * random.nextGaussian();
      }
    }
    return Window.adopt(start, 1 / step, channels);
  }
}
