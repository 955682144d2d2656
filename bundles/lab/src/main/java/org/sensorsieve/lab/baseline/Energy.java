package org.sensorsieve.lab.baseline;

import java.util.Arrays;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Matrix;

/**
 * Sums r' S⁻¹ r over the steps of a filter whose innovation has the covariance S. Without a
 * reference, r is the innovation. With one, r is the innovation less the reference's: that is C
 * times the difference of the two states, and so independent of the basis of the states.
 */
final class Energy implements Filter.Listener {
  /** The inverse of the lower Cholesky factor of S, by rows. */
  private final double[][] whitener;

  private final int settling;
  private final double[][] reference;
  private final int leftOut;
  private final double[] residual;
  private double sum;

  /**
   * Starts from zero.
   *
   * @param settling the first samples, which are skipped
   * @param reference by sample, the innovations of the filter of all channels; or empty
   * @param leftOut the position in the reference of the channel that this filter lacks
   */
  Energy(Matrix covariance, int settling, double[][] reference, int leftOut) {
    this.settling = settling;
    this.reference = reference;
    this.leftOut = leftOut;
    int size = covariance.rows();
    residual = new double[size];
    whitener = new double[size][];
    // Gram-Schmidt in the inner product of S: row i whitens channel i against the earlier ones.
    for (int i = 0; i < size; i++) {
      double[] row = new double[i + 1];
      row[i] = 1;
      double variance = covariance.get(i, i);
      for (int j = 0; j < i; j++) {
        double shared = 0;
        for (int k = 0; k <= j; k++) {
          shared += whitener[j][k] * covariance.get(k, i);
        }
        variance -= shared * shared;
        for (int k = 0; k <= j; k++) {
          row[k] -= shared * whitener[j][k];
        }
      }
      double spread = Math.sqrt(Math.max(variance, 1e-12 * covariance.get(i, i)));
      whitener[i] = Arrays.stream(row).map(x -> x / spread).toArray();
    }
  }

  @Override
  public void step(int sample, double[] state, double[] innovation) {
    if (sample < settling) {
      return;
    }
    for (int i = 0; i < residual.length; i++) {
      residual[i] =
          innovation[i] - (reference.length == 0 ? 0 : reference[sample][i < leftOut ? i : i + 1]);
    }
    for (double[] row : whitener) {
      double white = 0;
      for (int k = 0; k < row.length; k++) {
        white += row[k] * residual[k];
      }
      sum += white * white;
    }
  }

  double sum() {
    return sum;
  }
}
