package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.signal.Samples;

/**
 * The mean and covariance of rows in which some cells are missing and some are wrong. It fits,
 * takes out the cells that the rest of their row contradicts, and fits again.
 */
final class Scatter {
  /** A cell is wrong beyond so many robust deviations. */
  private static final double LIMIT = 6;

  /** In sigma squared. Keeps near copies from making the matrix singular. */
  private static final double RIDGE = 4e-4;

  private static final int PASSES = 3;
  private static final int EM_STEPS = 12;

  /** A cell is witnessed if the others leave less than this share of its variance. */
  private static final double WITNESSED = 0.5;

  /** The rows as given, with NaN in the wrong cells too. */
  double[][] kept;

  DMatrixRMaj covariance;
  private double[] mean;
  private final int p;

  /** Takes {@code rows[row][channel]} in sigma. Only the first so many channels can be wrong. */
  Scatter(double[][] rows, int channels, int fallible) {
    p = channels;
    kept = rows;
    mean =
        IntStream.range(0, p)
            .mapToDouble(c -> zeroIfAbsent(Samples.median(column(rows, c))))
            .toArray();
    covariance = CommonOps_DDRM.identity(p);
    for (int pass = 0; pass < PASSES; pass++) {
      for (int step = 0; step < EM_STEPS; step++) {
        Parallel.checkInterrupt();
        refit();
      }
      double[][] before = kept;
      kept = withoutWrongCells(rows, fallible);
      if (Arrays.deepEquals(before, kept)) {
        break;
      }
    }
  }

  static double[] column(double[][] rows, int channel) {
    return Arrays.stream(rows).mapToDouble(row -> row[channel]).toArray();
  }

  DMatrixRMaj precision() {
    DMatrixRMaj inverse = covariance.copy();
    CommonOps_DDRM.invertSPD(covariance, inverse);
    return inverse;
  }

  /** Turns a precision matrix into that of the other channels: P - P_c P_c' / P_cc. */
  static void drop(DMatrixRMaj precision, int channel) {
    int n = precision.numRows;
    double[] own = Arrays.copyOfRange(precision.data, channel * n, channel * n + n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        precision.data[i * n + j] =
            i == channel || j == channel
                ? 0
                : precision.data[i * n + j] - own[i] * own[j] / own[channel];
      }
    }
  }

  /**
   * One step of expectation and maximisation: a missing cell counts with its conditional mean and
   * covariance.
   */
  private void refit() {
    DMatrixRMaj precision = precision();
    DMatrixRMaj sums = new DMatrixRMaj(p, p);
    double[] total = new double[p];
    for (double[] row : kept) {
      double[] x = centred(row);
      int[] absent = IntStream.range(0, p).filter(c -> Double.isNaN(row[c])).toArray();
      if (absent.length > 0) {
        DMatrixRMaj unknown =
            CommonOps_DDRM.extract(precision, absent, absent.length, absent, absent.length, null);
        CommonOps_DDRM.invert(unknown);
        double[] pull = Arrays.stream(absent).mapToDouble(c -> product(precision, c, x)).toArray();
        for (int i = 0; i < absent.length; i++) {
          x[absent[i]] = -product(unknown, i, pull);
          for (int j = 0; j < absent.length; j++) {
            sums.add(absent[i], absent[j], unknown.unsafe_get(i, j));
          }
        }
      }
      for (int i = 0; i < p; i++) {
        total[i] += x[i] / kept.length;
        for (int j = 0; j < p; j++) {
          sums.data[i * p + j] += x[i] * x[j];
        }
      }
    }
    for (int i = 0; i < p; i++) {
      mean[i] += total[i];
      for (int j = 0; j < p; j++) {
        covariance.unsafe_set(
            i, j, sums.unsafe_get(i, j) / kept.length - total[i] * total[j] + (i == j ? RIDGE : 0));
      }
    }
  }

  private double[][] withoutWrongCells(double[][] rows, int fallible) {
    DMatrixRMaj precision = precision();
    double[][] scores =
        Arrays.stream(kept)
            .map(row -> scores(among(precision, row), centred(row)))
            .toArray(double[][]::new);
    // A fault that lasts moves the mean and widens the covariance, but not the median of the
    // scores, nor their spread.
    double[] centres = new double[p];
    double[] spreads = new double[p];
    for (int c = 0; c < p; c++) {
      double[] own = column(scores, c);
      double centre = Samples.median(own);
      centres[c] = centre;
      spreads[c] =
          Math.max(
              Math.sqrt(RIDGE * precision.get(c, c)),
              Samples.median(Arrays.stream(own).map(z -> Math.abs(z - centre)).toArray())
                  / Departures.MEDIAN_OF_NORMAL);
    }
    return Arrays.stream(rows)
        .map(
            row -> {
              double[] left = row.clone();
              DMatrixRMaj among = among(precision, row);
              for (int taken = 0; 2 * (taken + 1) < p - Samples.missing(row); taken++) {
                double[] z = scores(among, centred(left));
                int worst =
                    Samples.largest(
                        IntStream.range(0, fallible)
                            .mapToDouble(c -> Math.abs(z[c] - centres[c]))
                            .toArray());
                if (!(Math.abs(z[worst] - centres[worst]) > LIMIT * spreads[worst])
                    || 1 / among.get(worst, worst) > WITNESSED * covariance.get(worst, worst)) {
                  break;
                }
                left[worst] = Double.NaN;
                drop(among, worst);
              }
              return left;
            })
        .toArray(double[][]::new);
  }

  /** The precision of the channels that a row has. */
  static DMatrixRMaj among(DMatrixRMaj precision, double[] row) {
    DMatrixRMaj own = precision.copy();
    IntStream.range(0, row.length).filter(c -> Double.isNaN(row[c])).forEach(c -> drop(own, c));
    return own;
  }

  /** Each cell less what the others predict, in errors; NaN where it is missing. */
  private double[] scores(DMatrixRMaj precision, double[] x) {
    return IntStream.range(0, p)
        .mapToDouble(c -> product(precision, c, x) / Math.sqrt(precision.get(c, c)))
        .toArray();
  }

  private double[] centred(double[] row) {
    double[] x = new double[p];
    Arrays.setAll(x, c -> zeroIfAbsent(row[c] - mean[c]));
    return x;
  }

  static double product(DMatrixRMaj matrix, int row, double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += matrix.unsafe_get(row, j) * zeroIfAbsent(x[j]);
    }
    return sum;
  }

  private static double zeroIfAbsent(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
