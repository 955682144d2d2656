package org.sensorsieve.recordings.time;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Tells the order of the rows within a tick of a coarse clock, in a file with the newest tick
 * first. A logger reverses them too; a spreadsheet that sorts by time leaves them as they were.
 *
 * <p>Within ticks, each reading is fitted from the two before it, which works alike in both
 * directions of time. Only in the right order does that fit hold where one tick meets the next.
 */
final class Seams implements TimedRows.Listener {
  /** The logs of the odds that settle it. Files that are reversed throughout are the commoner. */
  private static final double SURELY_SORTED = 3;

  private static final double SURELY_REVERSED = -1;

  /** Fewer triples do not tell two coefficients. */
  private static final int FEWEST_TRIPLES = 10;

  /**
   * If the fit leaves more of the variance, the readings are so near to noise that any order will
   * do.
   */
  private static final double PATTERNED = 0.5;

  /** Which row of a tick is written first. */
  enum Order {
    NEWEST_FIRST,
    OLDEST_FIRST,
    IN_DOUBT
  }

  /** Sums of the products of 1, the reading before last, the last one and the next. */
  private static final class Moments {
    private final double[][] sums = new double[4][4];
    private final double[] terms = {1, 0, 0, 0};

    void add(double older, double last, double next) {
      terms[1] = older;
      terms[2] = last;
      terms[3] = next;
      for (int i = 0; i < 4 && !Double.isNaN(older + last + next); i++) {
        for (int j = 0; j < 4; j++) {
          sums[i][j] += terms[i] * terms[j];
        }
      }
    }

    double count() {
      return sums[0][0];
    }

    double covariance(int i, int j) {
      return sums[i][j] - sums[0][i] * sums[0][j] / count();
    }

    /** The weights of the terms whose sum is the error of the best fit. */
    double[] fit() {
      double ridge = 1e-9 * covariance(2, 2);
      double older = covariance(1, 1) + ridge;
      double last = covariance(2, 2) + ridge;
      double determinant = older * last - covariance(1, 2) * covariance(1, 2);
      double a = (covariance(1, 3) * last - covariance(2, 3) * covariance(1, 2)) / determinant;
      double b = (covariance(2, 3) * older - covariance(1, 3) * covariance(1, 2)) / determinant;
      return new double[] {(sums[0][3] - a * sums[0][1] - b * sums[0][2]) / count(), a, b, -1};
    }

    /** The mean square of that error. */
    double error(double[] weights) {
      double total = 0;
      for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++) {
          total += weights[i] * weights[j] * sums[i][j];
        }
      }
      return Math.max(0, total / count());
    }
  }

  /** One sensor. Readings count from its first, so that an offset costs no digits. */
  private static final class Sensor {
    final Moments pairs = new Moments();
    final Moments triples = new Moments();
    final Moments asWritten = new Moments();
    final Moments ifSorted = new Moments();
    double zero = Double.NaN;
    double older = Double.NaN;
    double last = Double.NaN;
    double first = Double.NaN;
    double firstBefore = Double.NaN;

    void add(double reading, boolean opens) {
      zero = Double.isNaN(zero) ? reading : zero;
      double value = reading - zero;
      if (opens) {
        asWritten.add(older, last, value);
        close();
        firstBefore = first;
        first = value;
        last = Double.NaN;
      }
      pairs.add(0, last, value);
      triples.add(older, last, value);
      older = last;
      last = value;
    }

    void close() {
      ifSorted.add(older, last, firstBefore);
    }

    Moments within() {
      return triples.count() < FEWEST_TRIPLES ? pairs : triples;
    }

    /** The log of the odds that the rows of a tick are oldest first. */
    double evidence() {
      double[] fit = within().fit();
      double floor = Math.max(within().error(fit), 1e-12 * variance());
      return Math.min(asWritten.count(), ifSorted.count())
          / 2
          * Math.log(Math.max(floor, asWritten.error(fit)) / Math.max(floor, ifSorted.error(fit)));
    }

    double unexplained() {
      return within().error(within().fit()) / variance();
    }

    private double variance() {
      return within().covariance(3, 3) / within().count();
    }
  }

  private final List<Sensor> sensors;
  private double time = Double.NaN;
  private long rows;

  Seams(int count) {
    sensors = Stream.generate(Sensor::new).limit(count).toList();
  }

  @Override
  public void row(long line, double seconds, double[] values) {
    rows++;
    for (int s = 0; s < values.length; s++) {
      sensors.get(s).add(values[s], seconds != time);
    }
    time = seconds;
  }

  long rows() {
    return rows;
  }

  /**
   * To be asked once, after the last row. Sensors move together, so their evidence is not summed.
   */
  Order order() {
    sensors.forEach(Sensor::close);
    double evidence = mean(Sensor::evidence);
    if (evidence >= SURELY_SORTED || evidence <= SURELY_REVERSED) {
      return evidence > 0 ? Order.OLDEST_FIRST : Order.NEWEST_FIRST;
    }
    return mean(Sensor::unexplained) < PATTERNED ? Order.IN_DOUBT : Order.NEWEST_FIRST;
  }

  private double mean(ToDoubleFunction<Sensor> measure) {
    return sensors.stream()
        .mapToDouble(measure)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
