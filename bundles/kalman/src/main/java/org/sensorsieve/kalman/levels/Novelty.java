package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** How far a block lies from the conditions in which a member's prediction was learnt. */
final class Novelty {
  /**
   * Directions in which the witnesses varied by less than the root of this, in sigma, are not told
   * apart.
   */
  private static final double RESOLUTION = 1e-2;

  /** The share of held-out blocks whose distance counts as usual. */
  private static final double USUAL = 0.9;

  private final Prediction prediction;
  private final List<Range> ranges;
  private final Range own;
  private final Moments moments;
  private final int[] levels;
  private final DMatrixRMaj precision;
  private final double usual;

  Novelty(Healthy healthy, int member, int[] witnesses, Prediction prediction) {
    this.prediction = prediction;
    HealthyRows rows = healthy.rows(member);
    ranges = healthy.ranges;
    own = ranges.get(member);
    moments = rows.whole();
    levels = Arrays.stream(witnesses).map(Block::level).toArray();
    precision = precision(moments);
    DoubleStream.Builder distances = DoubleStream.builder().add(levels.length + 1.0);
    for (int k = 0; k < rows.folds().size(); k++) {
      Moments others = rows.without().get(k);
      DMatrixRMaj without = precision(others);
      rows.folds().get(k).forEach(block -> distances.add(distance(block, others, without)));
    }
    double[] sorted = distances.build().sorted().toArray();
    usual = Math.max(levels.length + 1.0, sorted[(int) (USUAL * (sorted.length - 1))]);
  }

  long bytes() {
    return 8L * precision.data.length;
  }

  /**
   * The factor, from 1 up, by which the witnesses together lie further out than held-out rows did.
   */
  double strangeness(Block block) {
    return Math.sqrt(Math.max(1, distance(block, moments, precision) / usual));
  }

  /** How much of the prediction, in sigma, rests on levels that training never saw. */
  double extrapolated(Block block) {
    double sum = 0;
    for (int i = 0; i < prediction.terms.length; i++) {
      int term = prediction.terms[i];
      if (term % Terms.COUNT == Terms.LEVEL) {
        sum +=
            Math.pow(
                prediction.weights[i] * ranges.get(term / Terms.COUNT).excess(block.means[term]),
                2);
      }
    }
    return Math.max(Math.sqrt(sum), own.excess(prediction.mean(block)));
  }

  /** The error of the prediction from lags whose past is not known. */
  double guessed(Block block) {
    double variance = 0;
    for (int i = 0; i < prediction.terms.length; i++) {
      for (int j = 0; j < prediction.terms.length; j++) {
        variance +=
            guessed(block, i)
                * guessed(block, j)
                * moments.covariance(prediction.terms[i], prediction.terms[j]);
      }
    }
    return Math.sqrt(Math.max(0, variance));
  }

  private double guessed(Block block, int i) {
    return prediction.weights[i] * block.guessed(prediction.terms[i]);
  }

  private DMatrixRMaj precision(Moments of) {
    DMatrixRMaj matrix = of.covariance(levels, RESOLUTION);
    if (levels.length > 0) {
      CommonOps_DDRM.invert(matrix);
    }
    return matrix;
  }

  /** Mahalanobis's, squared. */
  private double distance(Block block, Moments of, DMatrixRMaj inverse) {
    double[] away =
        Arrays.stream(levels).mapToDouble(term -> block.means[term] - of.mean(term)).toArray();
    double sum = 0;
    for (int i = 0; i < away.length; i++) {
      for (int j = 0; j < away.length; j++) {
        sum += away[i] * inverse.unsafe_get(i, j) * away[j];
      }
    }
    return sum;
  }
}
