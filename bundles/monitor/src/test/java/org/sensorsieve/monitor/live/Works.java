package org.sensorsieve.monitor.live;

import java.util.List;
import java.util.SplittableRandom;

/** Six slow sensors that follow two causes and a setpoint, seeded. */
final class Works {
  static final List<String> SENSORS = List.of("T1", "T2", "T3", "T4", "T5", "T6");

  private Works() {}

  /** The setting in a row. */
  static double setpoint(int row) {
    return 40.5 + 5 * (row / 70 * 7 % 3);
  }

  /** As {@code [sensor][row]}. */
  static double[][] rows(int count) {
    SplittableRandom random = new SplittableRandom(5);
    double[][] rows = new double[SENSORS.size()][count];
    double weather = 0;
    for (int row = 0; row < count; row++) {
      weather = 0.9 * weather + 0.2 * random.nextGaussian();
      double day = Math.sin(2 * Math.PI * row / 41);
      for (int s = 0; s < rows.length; s++) {
        rows[s][row] =
            20
                + s
                + (1 + 0.2 * s) * day
                + Math.cos(s) * weather
                + 0.02 * s * setpoint(row)
                + 0.02 * random.nextGaussian();
      }
    }
    return rows;
  }
}
