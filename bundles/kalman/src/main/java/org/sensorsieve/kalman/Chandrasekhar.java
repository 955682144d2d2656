package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.StateSpace;

/**
 * The steady-state gain of some channels of a system. The Riccati recursion changes the error
 * covariance P by a matrix Y M Y' of small rank r, and Chandrasekhar's recursions follow Y and M
 * alone: a step costs n p r rather than n^3. From P = 0, r is the number of channels left out; from
 * the state's own covariance, it is the number kept.
 */
final class Chandrasekhar {
  private static final int MOST_STEPS = 20_000;
  private static final double TOLERANCE = 1e-9;

  /** The innovation's covariance F = C P C' + R, p by p. */
  final DMatrixRMaj innovation;

  private final double[] poleRe;
  private final double[] poleIm;
  private final double[][] output;
  // The columns of G = A P C' + S, and of Y.
  private final double[][] cross;
  private final double[][] factor;
  private final DMatrixRMaj middle;
  private DMatrixRMaj precision;

  Chandrasekhar(StateSpace system, int[] channels) {
    poleRe = system.poles().transposed().row(0);
    poleIm = system.poles().transposed().row(1);
    output = Vectors.rows(system.output(), channels);
    int[] others =
        IntStream.range(0, system.channels())
            .filter(s -> Arrays.stream(channels).noneMatch(c -> c == s))
            .toArray();
    Matrix gain = system.gain().transposed();
    cross = Vectors.rows(system.innovation().times(gain), channels);
    innovation = block(system.innovation(), channels, channels);
    precision = inverse(innovation);
    if (others.length <= channels.length) {
      // Y M Y' = K(others) cov(e(others) | e(kept)) K(others)'.
      factor = Vectors.rows(gain, others);
      middle = block(system.innovation(), others, others);
      if (others.length > 0) {
        DMatrixRMaj between = block(system.innovation(), channels, others);
        CommonOps_DDRM.multAddTransA(
            -1, between, CommonOps_DDRM.mult(precision, between, null), middle);
      }
    } else {
      // Y M Y' = -G F^-1 G'.
      Matrix readingWithState = system.output().times(system.stateCovariance());
      CommonOps_DDRM.addEquals(
          innovation,
          block(readingWithState.times(system.output().transposed()), channels, channels));
      for (int j = 0; j < channels.length; j++) {
        double[] column = readingWithState.row(channels[j]);
        Vectors.rotate(column, poleRe, poleIm, 1);
        Vectors.add(cross[j], 1, column, 0, column);
      }
      factor = Arrays.stream(cross).map(double[]::clone).toArray(double[][]::new);
      precision = inverse(innovation);
      middle = precision.copy();
      CommonOps_DDRM.changeSign(middle);
    }
    for (int step = 0, calm = 0; factor.length > 0 && step < MOST_STEPS && calm < 8; step++) {
      calm = step() < TOLERANCE ? calm + 1 : 0;
    }
  }

  /** The columns of the gain G F^-1. */
  double[][] gain() {
    double[][] gain = new double[cross.length][cross[0].length];
    for (int j = 0; j < gain.length; j++) {
      Vectors.addRows(gain[j], cross, row(precision, j, 1));
    }
    return gain;
  }

  DMatrixRMaj precision() {
    return precision;
  }

  /**
   * With H = C Y: F += H M H', G += A Y M H', Y = A Y - G F^-1 H, and M += M H' F^-1 H M, the last
   * with the old F. Returns the relative change of F.
   */
  private double step() {
    int p = output.length;
    int rank = factor.length;
    DMatrixRMaj seen = new DMatrixRMaj(rank, p);
    double[] values = new double[p];
    for (int k = 0; k < rank; k++) {
      Vectors.times(output, factor[k], values);
      System.arraycopy(values, 0, seen.data, k * p, p);
      Vectors.rotate(factor[k], poleRe, poleIm, 1);
    }
    DMatrixRMaj weighted = CommonOps_DDRM.multTransA(seen, middle, null);
    DMatrixRMaj change = CommonOps_DDRM.mult(weighted, seen, null);
    CommonOps_DDRM.multAddTransA(weighted, CommonOps_DDRM.mult(precision, weighted, null), middle);
    CommonOps_DDRM.addEquals(innovation, change);
    precision = inverse(innovation);
    for (int j = 0; j < p; j++) {
      Vectors.addRows(cross[j], factor, row(weighted, j, 1));
    }
    DMatrixRMaj correction = CommonOps_DDRM.mult(seen, precision, null);
    for (int k = 0; k < rank; k++) {
      Vectors.addRows(factor[k], cross, row(correction, k, -1));
    }
    double relative = 0;
    for (int i = 0; i < p * p; i++) {
      relative += change.data[i] * precision.data[i];
    }
    return Math.abs(relative);
  }

  private static double[] row(DMatrixRMaj matrix, int row, double factor) {
    double[] values = new double[matrix.numCols];
    for (int j = 0; j < values.length; j++) {
      values[j] = factor * matrix.unsafe_get(row, j);
    }
    return values;
  }

  private static DMatrixRMaj block(Matrix matrix, int[] rows, int[] columns) {
    DMatrixRMaj block = new DMatrixRMaj(rows.length, columns.length);
    Arrays.setAll(
        block.data, i -> matrix.get(rows[i / columns.length], columns[i % columns.length]));
    return block;
  }

  private static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj result = new DMatrixRMaj(matrix.numRows, matrix.numCols);
    if (!CommonOps_DDRM.invertSPD(matrix, result)) {
      throw new IllegalStateException("The innovation covariance is not positive definite");
    }
    return result;
  }
}
