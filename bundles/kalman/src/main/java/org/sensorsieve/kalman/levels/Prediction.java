package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The Kalman update of one member's level y by the terms x of its witnesses. With the covariances
 * of healthy rows, its gain is
 *
 * <pre>w = (cov(x) + ridge I)^-1 cov(x, y)</pre>
 */
final class Prediction {
  /** Indexes of the zone's terms, and the weight of each. */
  final int[] terms;

  final double[] weights;
  private final double intercept;

  Prediction(Moments moments, int member, int[] terms, double ridge) {
    this.terms = terms;
    int level = Block.level(member);
    DMatrixRMaj gain = new DMatrixRMaj(terms.length, 1);
    Arrays.setAll(gain.data, i -> moments.covariance(terms[i], level));
    if (terms.length > 0
        && !CommonOps_DDRM.solveSPD(moments.covariance(terms, ridge), gain.copy(), gain)) {
      throw new IllegalStateException(
          "The covariance of the healthy rows is not positive definite");
    }
    weights = gain.data;
    intercept =
        moments.mean(level)
            - IntStream.range(0, terms.length)
                .mapToDouble(i -> weights[i] * moments.mean(terms[i]))
                .sum();
  }

  double mean(Block block) {
    double sum = intercept;
    for (int i = 0; i < terms.length; i++) {
      sum += weights[i] * block.means[terms[i]];
    }
    return sum;
  }

  /** By channel, how far the prediction moves with that channel's level in a block. */
  double[] slopes(Block block) {
    double[] slopes = new double[block.means.length / Terms.COUNT];
    for (int i = 0; i < terms.length; i++) {
      slopes[terms[i] / Terms.COUNT] += weights[i] * block.slope(terms[i]);
    }
    return slopes;
  }

  double[] rows(Block block) {
    double[] sum = new double[block.rows];
    Arrays.fill(sum, intercept);
    for (int i = 0; i < terms.length; i++) {
      double[] term = block.rows(terms[i]);
      for (int t = 0; t < sum.length; t++) {
        sum[t] += weights[i] * term[t];
      }
    }
    return sum;
  }

  /** The sum over the witnesses of the variance from row to row that each one's level brings in. */
  double unrest(Block block) {
    double sum = 0;
    for (int i = 0; i < terms.length; i++) {
      if (terms[i] % Terms.COUNT == Terms.LEVEL) {
        double[] level = block.rows(terms[i]);
        sum += weights[i] * weights[i] * Roughness.rowToRow(level, level);
      }
    }
    return sum;
  }
}
