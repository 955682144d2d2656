package org.sensorsieve.kalman;

import java.util.Arrays;

/** The smoother's output u = S^-1 y for one frame of a pool. Reused from frame to frame. */
final class Residuals {
  /** Stands in for a power of exactly zero, far below any sensor's resolution. */
  static final double SILENCE = 1e-30;

  /** {@code [member][bin]}. */
  final double[][] re;

  final double[][] im;

  /** y' S^-1 y in each bin. */
  final double[] misfit;

  /**
   * Its reciprocal, which scales a cell to one so that a loud moment counts as a quiet one does.
   */
  final double[] cellWeight;

  private final Hermitian precision;

  Residuals(Hermitian precision) {
    this.precision = precision;
    int bins = precision.re[0][0].length;
    re = new double[precision.size()][bins];
    im = new double[precision.size()][bins];
    misfit = new double[bins];
    cellWeight = new double[bins];
  }

  void of(Frame frame) {
    Arrays.fill(misfit, 0);
    precision.times(frame, re, im);
    for (int i = 0; i < re.length; i++) {
      Hermitian.add(misfit, 1, frame.re()[i], re[i], 1, frame.im()[i], im[i]);
    }
    for (int f = 0; f < misfit.length; f++) {
      cellWeight[f] = 1 / (Math.abs(misfit[f]) + SILENCE);
    }
  }
}
