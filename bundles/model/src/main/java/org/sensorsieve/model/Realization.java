package org.sensorsieve.model;

import static org.sensorsieve.model.Dense.inverse;
import static org.sensorsieve.model.Dense.minus;
import static org.sensorsieve.model.Dense.plus;
import static org.sensorsieve.model.Dense.symmetric;
import static org.sensorsieve.model.Dense.times;
import static org.sensorsieve.model.Dense.transposed;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Parallel;

/**
 * x' = A x + w, y = C x + v, in any basis.
 *
 * @param process Q = cov(w), n by n
 * @param measurement R = cov(v), p by p
 * @param cross S = cov(w, v), n by p
 */
record Realization(
    DMatrixRMaj transition,
    DMatrixRMaj output,
    DMatrixRMaj process,
    DMatrixRMaj measurement,
    DMatrixRMaj cross) {
  private static final int MOST_DOUBLINGS = 40;

  /**
   * The covariance P of the predicted state's error, from P = A P A' + Q - (A P C' + S) (C P C' +
   * R)^-1 (A P C' + S)', by the structured doubling algorithm: each pass doubles the steps
   * filtered.
   */
  DMatrixRMaj errorCovariance() {
    DMatrixRMaj precision = inverse(measurement);
    DMatrixRMaj a = transposed(minus(transition, times(cross, precision, output)));
    DMatrixRMaj information = times(transposed(output), precision, output);
    DMatrixRMaj error = symmetric(minus(process, times(cross, precision, transposed(cross))));
    for (int pass = 0; pass < MOST_DOUBLINGS; pass++) {
      Parallel.checkInterrupt();
      DMatrixRMaj coupling =
          inverse(plus(CommonOps_DDRM.identity(a.numRows), times(information, error)));
      DMatrixRMaj coupled = times(coupling, a);
      DMatrixRMaj growth = times(transposed(a), error, coupled);
      error = symmetric(plus(error, growth));
      if (NormOps_DDRM.normF(growth) <= 1e-12 * NormOps_DDRM.normF(error)
          || NormOps_DDRM.normF(a) < 1e-8) {
        return error;
      }
      information = symmetric(plus(information, times(a, coupling, information, transposed(a))));
      a = times(a, coupled);
    }
    throw new InputException(
        "The model has no steady-state Kalman filter. Check its covariances, or try another order.");
  }
}
