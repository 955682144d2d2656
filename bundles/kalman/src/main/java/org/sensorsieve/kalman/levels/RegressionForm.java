package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Parallel;

/** Which of its witnesses' terms predict a member, and how far their weights are held back. */
record RegressionForm(boolean curved, boolean lagged, double ridge) {
  /**
   * The lowest keeps weights finite where tags nearly copy each other; the highest halves a lone
   * weight.
   */
  private static final double[] RIDGES = {1, 1e-1, 1e-2, 1e-3, 1e-4};

  /** A freer form must leave no more than this share of the error, or it wins by chance. */
  private static final double BETTER = 0.9;

  /** The one that predicts held-out rows best. */
  static RegressionForm best(HealthyRows rows, int member, int[] witnesses) {
    RegressionForm best = new RegressionForm(false, false, RIDGES[0]);
    double least = Double.POSITIVE_INFINITY;
    for (int freedom = 0; freedom < 4; freedom++) {
      for (double ridge : RIDGES) {
        Parallel.checkInterrupt();
        RegressionForm form = new RegressionForm(freedom >= 2, freedom % 2 == 1, ridge);
        double error = form.error(rows, member, witnesses);
        if (error < BETTER * least) {
          best = form;
          least = error;
        }
      }
    }
    return best;
  }

  Prediction fit(Moments moments, int member, int[] witnesses) {
    return new Prediction(
        moments,
        member,
        Arrays.stream(witnesses)
            .flatMap(
                c ->
                    IntStream.range(0, Terms.COUNT)
                        .filter(k -> k == Terms.LEVEL || (k == Terms.SQUARE ? curved : lagged))
                        .map(k -> c * Terms.COUNT + k))
            .toArray(),
        ridge);
  }

  /** The RMS of the held-out blocks' mean residuals. */
  double error(HealthyRows rows, int member, int[] witnesses) {
    double sum = 0;
    for (int k = 0; k < rows.folds().size(); k++) {
      Prediction prediction = fit(rows.without().get(k), member, witnesses);
      for (Block block : rows.folds().get(k)) {
        sum += Math.pow(block.means[Block.level(member)] - prediction.mean(block), 2);
      }
    }
    return Math.sqrt(sum / rows.blocks());
  }
}
