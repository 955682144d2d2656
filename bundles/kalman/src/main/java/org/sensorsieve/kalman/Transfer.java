package org.sensorsieve.kalman;

import java.util.List;

/**
 * How a member's reading y relates to its prediction m from the others, in each narrow band. These
 * are the sufficient statistics of a gain and a lag under the angular Gaussian likelihood: sums of
 * whitened products, with each cell scaled to one.
 */
final class Transfer {
  /** Keeps the logarithm of a coherence, and the odds against it, finite. */
  private static final double LEAST_COHERENCE = 1e-3;

  final double[] yy;
  final double[] mm;
  final double[] ymRe;
  final double[] ymIm;

  /** The sum of {@link #mm} times the frequency, in radians a sample. */
  final double[] moment;

  final double[] cells;

  private Transfer(int bands) {
    yy = new double[bands];
    mm = new double[bands];
    ymRe = new double[bands];
    ymIm = new double[bands];
    moment = new double[bands];
    cells = new double[bands];
  }

  /** From the sums in each bin of |y|², |u|² and y conj(u). With d the precision, m = y - u / d. */
  static Transfer of(PoolSmoother smoother, int member, int frames, double[][] sums) {
    int[] edges = smoother.narrowEdges;
    double[] d = smoother.precision.re[member][member];
    Transfer t = new Transfer(edges.length - 1);
    for (int b = 0; b < t.bands(); b++) {
      for (int f = edges[b]; f < edges[b + 1]; f++) {
        double reading = d[f] * sums[0][f];
        double prediction =
            Math.max(0, reading - 2 * sums[2][f] + sums[1][f] / d[f]) + Residuals.SILENCE;
        t.yy[b] += reading + Residuals.SILENCE;
        t.mm[b] += prediction;
        t.ymRe[b] += reading - sums[2][f];
        t.ymIm[b] -= sums[3][f];
        t.moment[b] += prediction * Math.PI * f / smoother.framing.bins;
        t.cells[b] += frames;
      }
    }
    return t;
  }

  static Transfer sum(List<Transfer> parts) {
    Transfer sum = new Transfer(parts.get(0).bands());
    for (Transfer part : parts) {
      for (int b = 0; b < sum.bands(); b++) {
        sum.yy[b] += part.yy[b];
        sum.mm[b] += part.mm[b];
        sum.ymRe[b] += part.ymRe[b];
        sum.ymIm[b] += part.ymIm[b];
        sum.moment[b] += part.moment[b];
        sum.cells[b] += part.cells[b];
      }
    }
    return sum;
  }

  int bands() {
    return yy.length;
  }

  /** The squared coherence, which no gain changes. */
  double coherence(int band) {
    double squared = (ymRe[band] * ymRe[band] + ymIm[band] * ymIm[band]) / yy[band] / mm[band];
    return Math.max(LEAST_COHERENCE, Math.min(1 - 1e-9, squared));
  }

  /** The log of the reading's amplitude over the prediction's. */
  double logRatio(int band) {
    return Math.log(yy[band] / mm[band]) / 2;
  }

  /** The radians by which the reading is behind. */
  double phase(int band) {
    return Math.atan2(-ymIm[band], ymRe[band]);
  }

  /** In radians a sample. */
  double frequency(int band) {
    return moment[band] / mm[band];
  }

  /** The member's mean share of the pool's misfit in a cell. */
  double misfitShare(int band) {
    return (yy[band] - 2 * ymRe[band] + mm[band]) / cells[band];
  }
}
