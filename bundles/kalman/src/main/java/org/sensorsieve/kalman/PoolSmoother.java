package org.sensorsieve.kalman;

/**
 * The steady-state Kalman smoother of one pool, at each frequency. With S the pool's spectral
 * density, the filter and its backward pass together are u = S^-1 y. Member i's part of u, over the
 * diagonal d(i) of S^-1, is what neither the other members nor their past and future explain of it.
 * In this form a new pool needs no Riccati solution, and the cost does not grow with the model's
 * order.
 */
final class PoolSmoother {
  final Framing framing;
  final Hermitian precision;

  /** 1 / d: the variance left unexplained, {@code [member][bin]}. */
  final double[][] unexplained;

  /** The square root of {@link #unexplained}, which whitens u; zero at zero frequency. */
  final double[][] whitener;

  /** One over the member's own spectral density. */
  final double[][] perSignal;

  /** The whitened peak of a single wrong sample of unit size. */
  final double[] impulse;

  PoolSmoother(Hermitian spectrum, int[] pool, Framing framing) {
    this.framing = framing;
    precision = spectrum.inverseOf(pool);
    unexplained = new double[pool.length][framing.bins];
    whitener = new double[pool.length][framing.bins];
    perSignal = new double[pool.length][framing.bins];
    impulse = new double[pool.length];
    for (int i = 0; i < pool.length; i++) {
      double[] diagonal = precision.re[i][i];
      double[] own = spectrum.re[pool[i]][pool[i]];
      for (int f = 1; f < framing.bins; f++) {
        unexplained[i][f] = 1 / diagonal[f];
        whitener[i][f] = Math.sqrt(unexplained[i][f]);
        perSignal[i][f] = 1 / own[f];
        impulse[i] += diagonal[f] * whitener[i][f] / framing.bins;
      }
    }
  }

  int size() {
    return impulse.length;
  }

  long bytes() {
    return precision.bytes() + 24L * size() * framing.bins;
  }
}
