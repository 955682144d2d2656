package org.sensorsieve.kalman;

import java.util.Arrays;

/**
 * The sums over one frame of a pool from which {@link Features} are formed. Reused from frame to
 * frame.
 */
final class FrameEnergies {
  // The samples that count as around a peak.
  private static final int NEAR = 6;
  private static final int FAR = 38;

  /** The whitened residual's mean square, {@code [band][member]}. */
  final double[][] residual;

  /** The reading's mean square over the model's, {@code [band][member]}. */
  final double[][] signal;

  /** The residual's variance in the channel's unit, {@code [band][member]}. */
  final double[][] error;

  /** y' S^-1 y of the whole pool, as a mean over each band. */
  final double[] misfit;

  final double[] variance;

  /** The largest square of the whitened residual in time. */
  final double[] peak;

  /**
   * The mean square on either side of that peak. A passing lorry raises it; a wrong sample does
   * not.
   */
  final double[] aroundPeak;

  // Weighted products of the reading and its prediction from the others.
  final double[] readings;
  final double[] predictions;
  final double[] products;

  private final PoolSmoother smoother;
  private final double[][] re;
  private final double[][] im;
  private final double[][] time;
  private final double[] around = new double[FAR - NEAR];

  FrameEnergies(PoolSmoother smoother) {
    this.smoother = smoother;
    int p = smoother.size();
    int bands = smoother.framing.bands();
    residual = new double[bands][p];
    signal = new double[bands][p];
    error = new double[bands][p];
    misfit = new double[bands];
    variance = new double[p];
    peak = new double[p];
    aroundPeak = new double[p];
    readings = new double[p];
    predictions = new double[p];
    products = new double[p];
    re = new double[2][smoother.framing.bins];
    im = new double[2][smoother.framing.bins];
    time = new double[2][smoother.framing.length];
  }

  void measure(Frame frame) {
    Arrays.fill(misfit, 0);
    int p = smoother.size();
    for (int first = 0; first < p; first += 2) {
      int pair = Math.min(2, p - first);
      for (int k = 0; k < pair; k++) {
        smoother.precision.times(frame, first + k, re[k], im[k]);
        sum(first + k, frame.re()[first + k], frame.im()[first + k], re[k], im[k]);
        Hermitian.multiply(re[k], smoother.whitener[first + k], re[k]);
        Hermitian.multiply(im[k], smoother.whitener[first + k], im[k]);
      }
      smoother.framing.toTime(re[0], im[0], re[1], im[1], time[0], time[1]);
      for (int k = 0; k < pair; k++) {
        findPeak(first + k, time[k]);
      }
    }
  }

  private void sum(int i, double[] yr, double[] yi, double[] ur, double[] ui) {
    int[] edges = smoother.framing.edges;
    double[] unexplained = smoother.unexplained[i];
    double[] perSignal = smoother.perSignal[i];
    double[] diagonal = smoother.precision.re[i][i];
    double total = 0;
    double yy = 0;
    double yResidual = 0;
    double residuals = 0;
    for (int b = 0; b + 1 < edges.length; b++) {
      double whitened = 0;
      double level = 0;
      double unwhitened = 0;
      double quadratic = 0;
      for (int f = edges[b]; f < edges[b + 1]; f++) {
        double y2 = yr[f] * yr[f] + yi[f] * yi[f];
        double z = (ur[f] * ur[f] + ui[f] * ui[f]) * unexplained[f];
        double yu = yr[f] * ur[f] + yi[f] * ui[f];
        // Coherence over residual variance: bins count as far as the others pin them down.
        double weight = diagonal[f] - perSignal[f];
        whitened += z;
        level += y2 * perSignal[f];
        unwhitened += z * unexplained[f];
        quadratic += yu;
        total += y2;
        yy += weight * y2;
        yResidual += weight * unexplained[f] * yu;
        residuals += weight * unexplained[f] * z;
      }
      int width = edges[b + 1] - edges[b];
      residual[b][i] = whitened / width;
      signal[b][i] = level / width;
      error[b][i] = unwhitened / smoother.framing.bins;
      misfit[b] += quadratic / width;
    }
    variance[i] = total / smoother.framing.bins;
    readings[i] = yy;
    products[i] = yy - yResidual;
    predictions[i] = yy - 2 * yResidual + residuals;
  }

  private void findPeak(int i, double[] values) {
    double largest = 0;
    int at = 0;
    for (int t = 0; t < values.length; t++) {
      if (values[t] * values[t] > largest) {
        largest = values[t] * values[t];
        at = t;
      }
    }
    for (int distance = NEAR; distance < FAR; distance++) {
      double before = values[(at - distance) & (values.length - 1)];
      double after = values[(at + distance) & (values.length - 1)];
      around[distance - NEAR] = before * before + after * after;
    }

    Arrays.sort(around);
    peak[i] = largest / values.length;
    // The median, so that a second wrong sample nearby does not hide the first.
    aroundPeak[i] = around[around.length / 2] / Math.log(4) / values.length;
  }
}
