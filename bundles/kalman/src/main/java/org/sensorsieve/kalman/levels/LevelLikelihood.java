package org.sensorsieve.kalman.levels;

import java.util.List;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.sensorsieve.core.estimate.Lines;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.signal.Samples;

/**
 * The likelihood of the levels of one pool of slow tags. Each member's residual r against the rest
 * holds its own bias, less those of its witnesses times their weights: r = R b + e. The errors e
 * have deviations D, which follow the conditions, and the correlation K of held-out blocks:
 *
 * <pre>J = R' (D K D)^-1 R,  u = R' (D K D)^-1 r</pre>
 */
final class LevelLikelihood {
  /**
   * The share of the held-out correlation that is trusted. The rest keeps a new season from passing
   * for a fault along some direction in which training happened to be calm.
   */
  private static final double CORRELATED = 0.8;

  final List<Regression> members;
  private final int[] pool;

  /** The typical member's passing variance over its lasting one. */
  private final double passing;

  /** The lower Cholesky factor of K. */
  private final DMatrixRMaj root;

  /** Takes each member's regression on the rest of the pool. */
  LevelLikelihood(int[] pool, List<Regression> members, IntPredicate sharesRows) {
    this.pool = pool.clone();
    this.members = members;
    List<Regression> typical = members.stream().filter(member -> member.witnessed).toList();
    passing =
        typical.isEmpty()
            ? 0
            : Samples.median(
                typical.stream().mapToDouble(m -> Math.pow(m.noise / m.lasting, 2)).toArray());
    root = CommonOps_DDRM.identity(pool.length);
    for (int i = 0; i < pool.length; i++) {
      for (int j = 0; j < i && sharesRows.test(pool[i]); j++) {
        root.set(
            i,
            j,
            sharesRows.test(pool[j])
                ? CORRELATED * correlation(members.get(i), members.get(j))
                : 0);
        root.set(j, i, root.get(i, j));
      }
    }
    new CholeskyDecompositionInner_DDRM(true).decompose(root);
  }

  long bytes() {
    return members.stream().mapToLong(Regression::bytes).sum() + 8L * root.data.length;
  }

  /**
   * The evidence of one block.
   *
   * @param residuals by position in the pool, with their errors in the present conditions
   * @param means by channel of the zone, the mean of training over sigma
   */
  Lines evidence(Block block, List<SymptomEstimate> residuals, double[] means) {
    int p = pool.length;
    DMatrixRMaj effects = new DMatrixRMaj(p, p);
    double[] whitened = new double[p];
    for (int i = 0; i < p; i++) {
      SymptomEstimate r = residuals.get(i);
      double error = Math.max(r.lasting(), r.error() / Math.sqrt(1 + passing));
      whitened[i] = r.value() / error;
      double[] weights = members.get(i).weights(block);
      for (int j = 0; j < p; j++) {
        effects.unsafe_set(i, j, (i == j ? 1 : -weights[pool[j]]) / error);
      }
    }
    TriangularSolver_DDRM.solveL(root.data, effects.data, p, p);
    TriangularSolver_DDRM.solveL(root.data, whitened, p);
    DMatrixRMaj information = new DMatrixRMaj(p, p);
    CommonOps_DDRM.multInner(effects, information);
    DMatrixRMaj score = CommonOps_DDRM.multTransA(effects, DMatrixRMaj.wrap(p, 1, whitened), null);
    Quadratic biases = new Quadratic(p);
    for (int i = 0; i < p; i++) {
      biases.score[i] = score.data[i];
      System.arraycopy(information.data, i * p, biases.information[i], 0, p);
    }
    return Lines.of(
        pool,
        biases,
        residuals.stream().mapToDouble(SymptomEstimate::unit).toArray(),
        means,
        passing);
  }

  private static double correlation(Regression one, Regression other) {
    double sum = 0;
    for (int b = 0; one.witnessed && other.witnessed && b < one.residuals.length; b++) {
      sum += one.residuals[b] / one.heldOut * other.residuals[b] / other.heldOut;
    }
    return sum / Math.max(1, one.residuals.length);
  }
}
