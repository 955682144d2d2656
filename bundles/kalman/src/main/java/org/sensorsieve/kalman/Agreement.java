package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.signal.Samples;

/**
 * How the members of a pool agree in one narrow band: all that the angular Gaussian likelihood says
 * of their gains and phases there. With P the pool's precision and each cell z scaled to z'Pz = p,
 *
 * <pre>M(i,j) = mean over the cells of conj(z(i)) P(i,j) z(j)</pre>
 *
 * and correcting the members by complex factors d costs {@code d'Md - 2 sum of log |d|} a cell. The
 * second term is the Jacobian; without it every gain would shrink. M is kept balanced by the
 * likeliest real d, so that each row of its real part adds up to one.
 */
final class Agreement {
  /** Newton's method has then left a hundredth of its last step. */
  private static final double CONVERGED = 0.1;

  private static final int MOST_STEPS = 12;

  /** M, p by p. */
  final double[][] re;

  final double[][] im;

  /** Each member's likeliest log gain in this band. Only their differences mean anything. */
  final double[] logGains;

  /** The row sums of the imaginary part: the pull on each member's phase. */
  final double[] turns;

  final int cells;

  /** The band's middle, in radians a sample. */
  final double frequency;

  private Agreement(int size, int cells, double frequency) {
    re = new double[size][size];
    im = new double[size][size];
    logGains = new double[size];
    turns = new double[size];
    this.cells = cells;
    this.frequency = frequency;
  }

  /** For each narrow band, of the frames that were measured. */
  static List<Agreement> of(PoolSmoother smoother, List<Measurement> measured) {
    int p = smoother.size();
    int bins = smoother.framing.bins;
    int[] edges = smoother.narrowEdges;
    List<Frame> cells = measured.stream().flatMap(piece -> piece.scaled().stream()).toList();
    List<Agreement> bands = new ArrayList<>();
    for (int b = 0; b + 1 < edges.length; b++) {
      bands.add(
          new Agreement(
              p,
              (edges[b + 1] - edges[b]) * cells.size(),
              Math.PI * (edges[b] + edges[b + 1] - 1) / 2 / bins));
    }
    double[] sumRe = new double[bins];
    double[] sumIm = new double[bins];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        Arrays.fill(sumRe, 0);
        Arrays.fill(sumIm, 0);
        for (Frame z : cells) {
          Hermitian.addProduct(sumRe, sumIm, z.re()[i], z.im()[i], -1, z.re()[j], z.im()[j]);
        }
        double[] pr = smoother.precision.re[i][j];
        double[] pi = smoother.precision.im[i][j];
        for (int b = 0; b < bands.size(); b++) {
          double real = 0;
          double imaginary = 0;
          for (int f = edges[b]; f < edges[b + 1]; f++) {
            real += pr[f] * sumRe[f] - pi[f] * sumIm[f];
            imaginary += pr[f] * sumIm[f] + pi[f] * sumRe[f];
          }
          bands.get(b).set(i, j, real, imaginary);
        }
      }
    }
    bands.forEach(Agreement::balance);
    return bands;
  }

  int size() {
    return logGains.length;
  }

  private void set(int i, int j, double real, double imaginary) {
    double factor = (double) size() / cells;
    re[i][j] = factor * real + (i == j ? Residuals.SILENCE : 0);
    re[j][i] = re[i][j];
    im[i][j] = i == j ? 0 : factor * imaginary;
    im[j][i] = -im[i][j];
  }

  /**
   * The cost is convex in d. Each member's own best factor has a closed form, which undoes a gain
   * of any size; Newton's step then moves sets of members together.
   */
  private void balance() {
    int p = size();
    for (int step = 0; step < MOST_STEPS; step++) {
      for (int i = 0; i < p; i++) {
        double others = rowSum(i) - re[i][i];
        double root = Math.sqrt(others * others + 4 * re[i][i]);
        scale(i, others > 0 ? 2 / (root + others) : (root - others) / (2 * re[i][i]));
      }
      Quadratic cost = new Quadratic(p);
      for (int i = 0; i < p; i++) {
        cost.score[i] = 1 - rowSum(i);
        System.arraycopy(re[i], 0, cost.information[i], 0, p);
      }
      double[] change = cost.solve(1);
      double largest = 0;
      for (int i = 0; i < p; i++) {
        largest = Math.max(largest, Math.abs(change[i]));
      }
      for (int i = 0; i < p; i++) {
        scale(i, 1 + change[i] / Math.max(1, 2 * largest));
      }
      if (largest < CONVERGED) {
        break;
      }
    }
    Arrays.setAll(turns, i -> Samples.sum(im[i]));
  }

  double rowSum(int member) {
    return Samples.sum(re[member]);
  }

  private void scale(int member, double factor) {
    logGains[member] -= Math.log(factor);
    for (int j = 0; j < size(); j++) {
      re[member][j] *= factor;
      re[j][member] *= factor;
      im[member][j] *= factor;
      im[j][member] *= factor;
    }
  }
}
