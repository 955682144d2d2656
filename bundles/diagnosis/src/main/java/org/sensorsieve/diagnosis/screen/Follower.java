package org.sensorsieve.diagnosis.screen;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sensorsieve.core.signal.Samples;

/**
 * A tag that tells roughly what a slow sensor should read, by a straight line. The screen asks each
 * follower alone, so it needs no majority of healthy tags and no known conditions.
 *
 * @param error that of the line, in the sensor's unit
 */
record Follower(int sensor, double slope, double intercept, double error) {
  /**
   * A follower explains this share of the sensor's level, and this of its changes over a window.
   */
  private static final double OF_LEVEL = 0.6;

  private static final double OF_CHANGES = 0.25;
  private static final int FEWEST_ROWS = 16;

  /**
   * The share of the values at either end that is pulled in, so that a fault does not set the line.
   */
  private static final double TRIMMED = 0.03;

  private static final int MOST_ROWS = 1024;

  /**
   * A tag's rows of training.
   *
   * @param fresh some rows in which it changed, a window or more apart; a value that it only held
   *     says nothing of the line
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never kept.
  record Series(double[] values, int[] fresh) {
    static Series of(double[] values, int window) {
      int apart = Math.max(window, values.length / MOST_ROWS);
      IntStream.Builder fresh = IntStream.builder();
      for (int t = 1; t < values.length; t++) {
        if (Math.abs(values[t] - values[t - 1]) > 0) {
          fresh.add(t);
          t += apart - 1;
        }
      }
      int[] rows = fresh.build().toArray();
      double[] seen = Arrays.stream(rows).mapToDouble(t -> values[t]).toArray();
      double low = Samples.quantile(seen, TRIMMED);
      double high = Samples.quantile(seen, 1 - TRIMMED);
      return new Series(
          Arrays.stream(values).map(v -> Math.max(low, Math.min(high, v))).toArray(), rows);
    }

    double[] levels(int[] rows) {
      return Arrays.stream(rows).mapToDouble(t -> values[t]).toArray();
    }

    double[] changes(int[] rows) {
      return IntStream.range(1, rows.length)
          .mapToDouble(k -> values[rows[k]] - values[rows[k - 1]])
          .toArray();
    }
  }

  /** The other tag, if it follows. */
  static Optional<Follower> of(Series own, int other, Series its) {
    Line level = Line.of(its.levels(own.fresh()), own.levels(own.fresh()));
    Line change = Line.of(its.changes(own.fresh()), own.changes(own.fresh()));
    return level.explained() >= OF_LEVEL
            && change.explained() >= OF_CHANGES
            && level.slope() * change.slope() > 0
        ? Optional.of(new Follower(other, level.slope(), level.intercept(), level.error()))
        : Optional.empty();
  }

  double predict(double reading) {
    return intercept + slope * reading;
  }

  private record Line(double slope, double intercept, double explained, double error) {
    static Line of(double[] xs, double[] ys) {
      double meanX = Samples.mean(xs);
      double meanY = Samples.mean(ys);
      int n = 0;
      double x = 0;
      double y = 0;
      double xx = 0;
      double xy = 0;
      double yy = 0;
      for (int t = 0; t < xs.length; t++) {
        double dx = xs[t] - meanX;
        double dy = ys[t] - meanY;
        if (!Double.isNaN(dx + dy)) {
          n++;
          x += dx;
          y += dy;
          xx += dx * dx;
          xy += dx * dy;
          yy += dy * dy;
        }
      }
      xx -= x * x / n;
      xy -= x * y / n;
      yy -= y * y / n;
      double slope = xy / xx;
      return new Line(
          slope,
          meanY + y / n - slope * (meanX + x / n),
          n < FEWEST_ROWS ? 0 : slope * xy / yy,
          Math.sqrt(Math.max(0, yy - slope * xy) / n));
    }
  }
}
