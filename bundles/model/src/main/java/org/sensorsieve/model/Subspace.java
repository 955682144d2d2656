package org.sensorsieve.model;

import static org.sensorsieve.model.Dense.minus;
import static org.sensorsieve.model.Dense.symmetric;
import static org.sensorsieve.model.Dense.times;
import static org.sensorsieve.model.Dense.transposed;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sensorsieve.core.data.InputException;

/**
 * Covariance-driven stochastic subspace identification with canonical variate weights. The state is
 * x = J past: the combinations of the last {@code lags} samples that best predict the next {@code
 * lags}. Regressing the next state and the reading on it gives A, C and the noise covariances.
 */
final class Subspace {
  // Twice Akaike's penalty: real data is not Gaussian, and his keeps too many states.
  private static final double PENALTY = 4;

  private final LagCovariances covariances;
  private final int lags;
  private final DMatrixRMaj pastWhitener;
  private final double[] squaredCorrelations;
  private final DMatrixRMaj[] directions;

  Subspace(LagCovariances covariances, int lags) {
    this.covariances = covariances;
    this.lags = lags;
    pastWhitener = Dense.whitener(covariances.blocks(lags, lags, 0, -1, 1));
    DMatrixRMaj futureWhitener = Dense.whitener(covariances.blocks(lags, lags, 0, 1, -1));
    DMatrixRMaj weighted =
        times(futureWhitener, covariances.blocks(lags, lags, 1, 1, 1), transposed(pastWhitener));
    int size = weighted.numCols;
    var eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(symmetric(times(transposed(weighted), weighted)))) {
      throw new InputException(
          "The canonical correlations of the data could not be found. Try other recordings.");
    }
    List<Integer> order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -eigen.getEigenvalue(k).real))
            .toList();
    squaredCorrelations =
        order.stream().mapToDouble(k -> Math.min(1 - 1e-12, eigen.getEigenvalue(k).real)).toArray();
    directions = order.stream().map(eigen::getEigenVector).toArray(DMatrixRMaj[]::new);
  }

  /** The order at which one more state no longer pays for its parameters. */
  int bestOrder(int largest) {
    int size = squaredCorrelations.length;
    int order = 2;
    while (order < Math.min(largest, size)
        && -covariances.samples() * Math.log1p(-squaredCorrelations[order])
            > PENALTY * (2 * (size - order) - 1)) {
      order++;
    }
    return order;
  }

  Realization realize(int order) {
    DMatrixRMaj basis = new DMatrixRMaj(order, pastWhitener.numRows);
    for (int k = 0; k < order; k++) {
      System.arraycopy(directions[k].data, 0, basis.data, k * basis.numCols, basis.numCols);
    }
    DMatrixRMaj state = times(basis, pastWhitener);
    DMatrixRMaj a = times(state, covariances.blocks(lags, lags, 1, -1, 1), transposed(state));
    DMatrixRMaj c = times(covariances.blocks(1, lags, 1, 0, 1), transposed(state));
    DMatrixRMaj nextWithReading = times(state, covariances.blocks(lags, 1, 0, -1, 0));
    // The state has unit covariance.
    return new Realization(
        a,
        c,
        symmetric(minus(CommonOps_DDRM.identity(order), times(a, transposed(a)))),
        symmetric(minus(covariances.blocks(1, 1, 0, 0, 0), times(c, transposed(c)))),
        minus(nextWithReading, times(a, transposed(c))));
  }
}
