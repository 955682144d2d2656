package org.sensorsieve.kalman;

import org.sensorsieve.core.signal.Samples;

/**
 * The powers in one frame of a pool, in each octave band. Arrays are {@code [band][member]} or by
 * member.
 */
final class FrameEnergies {
  /** The samples that count as around a peak. */
  private static final int NEAR = 6;

  private static final int FAR = 38;

  /** Noise can raise the energy of a wrong sample's trace by this factor. */
  private static final double ONE_SAMPLE = 1.25;

  /** The residual's mean square, with bins weighted by {@link PoolSmoother#tolerant}. */
  final double[][] own;

  /** The part of that which the larger residual of another member would explain. */
  final double[][] echo;

  /** The same of the prediction. */
  final double[][] predicted;

  /** The same of the reading. */
  final double[][] reading;

  /**
   * The other members' whitened residual: it follows the model's error, and no fault of this one.
   */
  final double[][] rest;

  /** The reading's mean square over the model's. */
  final double[][] signal;

  /** The pool's median of that, by band: the excitation. */
  final double[] excitation;

  /** The residual's variance in units of the channel's scale. */
  final double[][] error;

  /** The variances of the reading and of its prediction. */
  final double[] variance;

  final double[] predictedVariance;

  /** The largest square of the whitened residual in time. */
  final double[] peak;

  /**
   * The mean square on either side of that peak. A passing lorry raises it; a wrong sample does
   * not.
   */
  final double[] aroundPeak;

  /** The kurtosis of the whitened residual in time, taper and all. */
  final double[] kurtosis;

  /** The pool's median of that. */
  final double usualKurtosis;

  /** The variance of a wrong sample that would make that peak. */
  final double[] spike;

  /** Whitens the residuals in place; {@code time} is room for two frames. */
  FrameEnergies(PoolSmoother smoother, Frame frame, Residuals residuals, double[][] time) {
    int p = smoother.size();
    int[] edges = smoother.edges;
    int bands = smoother.framing.bands();
    own = new double[bands][p];
    echo = new double[bands][p];
    predicted = new double[bands][p];
    reading = new double[bands][p];
    rest = new double[bands][p];
    signal = new double[bands][p];
    error = new double[bands][p];
    excitation = new double[bands];
    variance = new double[p];
    predictedVariance = new double[p];
    peak = new double[p];
    aroundPeak = new double[p];
    kurtosis = new double[p];
    spike = new double[p];
    for (int i = 0; i < p; i++) {
      sum(smoother, i, frame, residuals);
      Hermitian.multiply(residuals.re[i], smoother.whitener[i], residuals.re[i]);
      Hermitian.multiply(residuals.im[i], smoother.whitener[i], residuals.im[i]);
    }
    for (int b = 0; b < bands; b++) {
      double misfit = Samples.mean(residuals.misfit, edges[b], edges[b + 1]);
      double usual = Samples.median(rest[b]);
      findEchoes(b, smoother.echoes[b]);
      for (int i = 0; i < p; i++) {
        // The misfit less a member's residual is exactly the misfit of the pool without it. The
        // median serves where several members are wrong.
        rest[b][i] =
            Math.min(usual, Math.max(misfit - rest[b][i], 1e-9 * misfit) / (p - 1))
                + Residuals.SILENCE;
      }
      excitation[b] = Samples.median(signal[b]);
    }
    for (int a = 0; a < p; a += 2) {
      int b = Math.min(a + 1, p - 1);
      smoother.framing.toTime(
          residuals.re[a], residuals.im[a], residuals.re[b], residuals.im[b], time[0], time[1]);
      findPeak(a, time[0], smoother);
      findPeak(b, time[1], smoother);
    }
    usualKurtosis = Samples.median(kurtosis);
  }

  /** Of a member's reading with its prediction. */
  double correlation(int band, int member) {
    return (reading[band][member] + predicted[band][member] - own[band][member])
        / 2
        / Math.sqrt(reading[band][member] * (predicted[band][member] + Residuals.SILENCE));
  }

  /** By the Cauchy-Schwarz inequality, a fault's own whitened residual exceeds all its echoes. */
  private void findEchoes(int band, double[][] shares) {
    double[] whitened = rest[band];
    int[] loudestFirst = new int[whitened.length];
    for (int i = 0; i < whitened.length; i++) {
      int at = i;
      for (; at > 0 && whitened[loudestFirst[at - 1]] < whitened[i]; at--) {
        loudestFirst[at] = loudestFirst[at - 1];
      }
      loudestFirst[at] = i;
    }
    for (int i = 0; i < whitened.length; i++) {
      double[] share = shares[i];
      double largest = 0;
      // A share is at most one, so the quieter members cannot exceed what has been heard.
      for (int j : loudestFirst) {
        if (!(whitened[j] > whitened[i] && whitened[j] > largest)) {
          break;
        }
        double heard = share[j] * whitened[j];
        largest = heard > largest ? heard : largest;
      }
      echo[band][i] = own[band][i] * Math.min(1, largest / (whitened[i] + Residuals.SILENCE));
    }
  }

  /** Leaves the member's own whitened residual in {@link #rest}. */
  private void sum(PoolSmoother smoother, int i, Frame frame, Residuals residuals) {
    int[] edges = smoother.edges;
    double[] unexplained = smoother.unexplained[i];
    double[] perSignal = smoother.perSignal[i];
    double[] tolerant = smoother.tolerant[i];
    double[] yr = frame.re()[i];
    double[] yi = frame.im()[i];
    double[] ur = residuals.re[i];
    double[] ui = residuals.im[i];
    double bins = smoother.framing.bins;
    for (int b = 0; b + 1 < edges.length; b++) {
      double weighted = Residuals.SILENCE;
      double prediction = 0;
      double seen = Residuals.SILENCE;
      double whitened = 0;
      double level = Residuals.SILENCE;
      double plain = 0;
      double plainReading = 0;
      double plainPrediction = 0;
      for (int f = edges[b]; f < edges[b + 1]; f++) {
        double y2 = yr[f] * yr[f] + yi[f] * yi[f];
        double z2 = (ur[f] * ur[f] + ui[f] * ui[f]) * unexplained[f];
        double r2 = z2 * unexplained[f];
        double m2 = y2 - 2 * unexplained[f] * (yr[f] * ur[f] + yi[f] * ui[f]) + r2;
        weighted += r2 * tolerant[f];
        prediction += m2 * tolerant[f];
        seen += y2 * tolerant[f];
        whitened += z2;
        level += y2 * perSignal[f];
        plain += r2;
        plainReading += y2;
        plainPrediction += m2;
      }
      int width = edges[b + 1] - edges[b];
      own[b][i] = weighted / width;
      predicted[b][i] = Math.max(0, prediction) / width;
      reading[b][i] = seen / width;
      rest[b][i] = whitened / width;
      signal[b][i] = level / width;
      error[b][i] = plain / width * smoother.framing.share(b);
      variance[i] += plainReading / bins + Residuals.SILENCE;
      predictedVariance[i] += Math.max(0, plainPrediction) / bins;
    }
  }

  private void findPeak(int i, double[] values, PoolSmoother smoother) {
    double impulse = smoother.impulse[i];
    double largest = Residuals.SILENCE;
    double squares = Residuals.SILENCE;
    double fourths = 0;
    int at = 0;
    for (int t = 0; t < values.length; t++) {
      double square = values[t] * values[t];
      squares += square;
      fourths += square * square;
      if (square > largest) {
        largest = square;
        at = t;
      }
    }
    double[] around = new double[FAR - NEAR];
    for (int distance = NEAR; distance < FAR; distance++) {
      double before = values[(at - distance) & (values.length - 1)];
      double after = values[(at + distance) & (values.length - 1)];
      around[distance - NEAR] = before * before + after * after;
    }
    peak[i] = largest / values.length;
    // The median, so that a second wrong sample nearby does not hide the first.
    aroundPeak[i] = Samples.median(around) / Math.log(4) / values.length;
    // A load right over a sensor is brief too, but leaves more near the peak than one sample can.
    double surplus = -ONE_SAMPLE * largest * smoother.impulseEnergy[i] / (impulse * impulse);
    for (int t = at - NEAR + 1; t < at + NEAR; t++) {
      double value = values[t & (values.length - 1)];
      surplus += value * value;
    }
    aroundPeak[i] = Math.max(aroundPeak[i], surplus / NEAR / values.length);
    kurtosis[i] = values.length * fourths / squares / squares;
    spike[i] = peak[i] / Framing.TAPER_CREST / (impulse * impulse);
  }
}
