package org.sensorsieve.itests.accuracy;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * Made-up slow tags: eight temperatures behind three wandering causes, with lags, a mild curve and
 * noise.
 */
final class Plant {
  static final List<String> NAMES = IntStream.range(0, 8).mapToObj(s -> "T" + s).toList();

  private Plant() {}

  /** Hourly rows. The first cause is higher by so many of its standard deviations. */
  static Window rows(int count, long seed, double warmer) {
    Random random = new Random(seed);
    double[] causes = new double[3];
    double[][] channels = new double[NAMES.size()][count];
    double[] felt = new double[NAMES.size()];
    for (int t = -200; t < count; t++) {
      for (int m = 0; m < causes.length; m++) {
        causes[m] = 0.95 * causes[m] + 0.31 * random.nextGaussian();
      }
      for (int s = 0; s < felt.length; s++) {
        double heat = warmer;
        for (int m = 0; m < causes.length; m++) {
          heat += causes[m] * Math.cos(m * (s + 0.5) * Math.PI / felt.length);
        }
        felt[s] += (heat - felt[s]) / (1 + 2 * (s % 3));
        channels[s][Math.max(0, t)] =
            20 + felt[s] + 0.01 * felt[s] * felt[s] + 0.02 * random.nextGaussian();
      }
    }
    return Window.adopt(Instant.EPOCH, 1.0 / 3600, channels);
  }

  static Recording recording(Window rows, String... further) {
    return Recording.of("plant", Stream.concat(NAMES.stream(), Stream.of(further)).toList(), rows);
  }

  /** With further channels, each a function of the row. */
  static Window beside(Window rows, IntToDoubleFunction... further) {
    return Window.adopt(
        rows.start(),
        rows.rate(),
        Stream.concat(
                IntStream.range(0, rows.sensors()).mapToObj(rows::channel),
                Stream.of(further)
                    .map(of -> IntStream.range(0, rows.length()).mapToDouble(of).toArray()))
            .toArray(double[][]::new));
  }

  /** From a row on, the reading becomes a function of itself and of the rows since. */
  static Window from(int row, Window rows, int sensor, DoubleBinaryOperator change) {
    double[] values = rows.channel(sensor);
    Arrays.setAll(values, t -> t < row ? values[t] : change.applyAsDouble(values[t], t - row));
    return rows.with(sensor, values);
  }
}
