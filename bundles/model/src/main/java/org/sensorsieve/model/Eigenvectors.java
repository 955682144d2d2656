package org.sensorsieve.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;

/** Complex eigenvectors, which EJML does not give, by inverse iteration on the Hessenberg form. */
final class Eigenvectors {
  // A shift just off the pole favours no vector of a repeated pole over another.
  private static final double OFFSET = 1e-10;

  private final DMatrixRMaj hessenberg;
  private final DMatrixRMaj rotation;
  private final int size;
  private final SplittableRandom starts = new SplittableRandom(0);
  private final double[][] re;
  private final double[][] im;

  Eigenvectors(DMatrixRMaj matrix) {
    size = matrix.numRows;
    var decomposition = new HessenbergSimilarDecomposition_DDRM(size);
    decomposition.decompose(matrix.copy());
    hessenberg = decomposition.getH(null);
    rotation = decomposition.getQ(null);
    re = new double[size][size + 1];
    im = new double[size][size + 1];
  }

  /** The pole's vector as two columns, real and imaginary. */
  DMatrixRMaj of(Complex_F64 pole) {
    DMatrixRMaj vector = new DMatrixRMaj(size, 2);
    for (int i = 0; i < size; i++) {
      vector.set(i, 0, starts.nextDouble() - 0.5);
    }
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < size; i++) {
        System.arraycopy(hessenberg.data, i * size, re[i], 0, size);
        Arrays.fill(im[i], 0);
        re[i][i] -= pole.real + OFFSET;
        im[i][i] = -pole.imaginary;
        re[i][size] = vector.get(i, 0);
        im[i][size] = vector.get(i, 1);
      }
      eliminate();
      substitute(vector);
      NormOps_DDRM.normalizeF(vector);
    }
    return Dense.times(rotation, vector);
  }

  /** Makes the augmented matrix upper triangular; each column has one entry below the diagonal. */
  private void eliminate() {
    for (int k = 0; k + 1 < size; k++) {
      if (squared(k + 1, k) > squared(k, k)) {
        Collections.swap(Arrays.asList(re), k, k + 1);
        Collections.swap(Arrays.asList(im), k, k + 1);
      }
      double fr = (re[k + 1][k] * re[k][k] + im[k + 1][k] * im[k][k]) / squared(k, k);
      double fi = (im[k + 1][k] * re[k][k] - re[k + 1][k] * im[k][k]) / squared(k, k);
      for (int j = k; j <= size; j++) {
        re[k + 1][j] -= fr * re[k][j] - fi * im[k][j];
        im[k + 1][j] -= fr * im[k][j] + fi * re[k][j];
      }
    }
  }

  private void substitute(DMatrixRMaj solution) {
    double[] x = solution.data;
    for (int k = size - 1; k >= 0; k--) {
      double r = re[k][size];
      double m = im[k][size];
      for (int j = k + 1; j < size; j++) {
        r -= re[k][j] * x[2 * j] - im[k][j] * x[2 * j + 1];
        m -= re[k][j] * x[2 * j + 1] + im[k][j] * x[2 * j];
      }
      x[2 * k] = (r * re[k][k] + m * im[k][k]) / squared(k, k);
      x[2 * k + 1] = (m * re[k][k] - r * im[k][k]) / squared(k, k);
    }
  }

  private double squared(int row, int column) {
    return re[row][column] * re[row][column]
        + im[row][column] * im[row][column]
        + Double.MIN_NORMAL;
  }
}
