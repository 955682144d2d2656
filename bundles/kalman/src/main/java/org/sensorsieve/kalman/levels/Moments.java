package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The sums of some rows' terms, and of their products. A missing term counts as zero. */
final class Moments {
  private final double[] sums;
  private final double[][] products;
  private double rows;

  Moments(int terms) {
    sums = new double[terms];
    products = new double[terms][terms];
  }

  void add(Block block) {
    double[][] columns = new double[sums.length][];
    Arrays.setAll(
        columns,
        term -> Double.isNaN(block.means[term]) ? new double[block.rows] : block.rows(term));
    double[] row = new double[sums.length];
    for (int t = 0; t < block.rows; t++) {
      for (int i = 0; i < row.length; i++) {
        row[i] = columns[i][t];
        sums[i] += row[i];
        double[] line = products[i];
        for (int j = 0; j <= i; j++) {
          line[j] += row[i] * row[j];
        }
      }
    }
    rows += block.rows;
  }

  void add(Moments other) {
    rows += other.rows;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += other.sums[i];
      for (int j = 0; j <= i; j++) {
        products[i][j] += other.products[i][j];
      }
    }
  }

  double mean(int term) {
    return sums[term] / Math.max(1, rows);
  }

  double covariance(int term, int other) {
    return products[Math.max(term, other)][Math.min(term, other)] / Math.max(1, rows)
        - mean(term) * mean(other);
  }

  /** The covariance of some terms, with a ridge on its diagonal. */
  DMatrixRMaj covariance(int[] terms, double ridge) {
    DMatrixRMaj matrix = new DMatrixRMaj(terms.length, terms.length);
    for (int i = 0; i < terms.length; i++) {
      for (int j = 0; j < terms.length; j++) {
        matrix.unsafe_set(i, j, covariance(terms[i], terms[j]) + (i == j ? ridge : 0));
      }
    }
    return matrix;
  }
}
