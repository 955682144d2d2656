package org.sensorsieve.kalman;

import java.util.List;
import org.sensorsieve.core.signal.Samples;

/**
 * What the test measures of each member over some frames. Every feature is a ratio within the pool,
 * so none depends on units or on the level of excitation.
 *
 * <p>A residual is measured against the other members' residuals, which follow the sensor noise on
 * a quiet night, and against the pool's readings, which follow the model's error in strong shaking.
 * A fault must stand out against both.
 */
final class Features {
  /** The log of the reading's level against the pool's median. */
  static final int LEVEL = 0;

  /** The log of the reading's amplitude over its prediction's. */
  static final int AMPLITUDE = 1;

  /** The correlation of the reading with its prediction. */
  static final int CORRELATION = 2;

  /** The first check is the peak; each band follows. */
  static final int PEAK = 0;

  private static final int FIRST_CHECK = 3;
  private static final double LARGEST_RATIO = 1e13;
  // The taper's power at the middle of a frame, over its mean.
  private static final double TAPER_CREST = 8.0 / 3;

  /** {@code [member][feature]}. */
  final double[][] values;

  /**
   * {@code [member][check]}: the log of the residual's variance, or squared peak, over the
   * reading's variance.
   */
  final double[][] size;

  /**
   * {@code [member][check]}: the residual over the pool's readings. One fault makes its own the
   * largest.
   */
  final double[][] strength;

  /** The residual's variance and the reading's, as means over the frames. */
  final double[] error;

  final double[] variance;

  private final PoolSmoother smoother;

  /** Measures frames without gaps. */
  Features(PoolSmoother smoother, List<Frame> frames) {
    this.smoother = smoother;
    int p = smoother.size();
    int checks = smoother.framing.bands() + 1;
    values = new double[p][FIRST_CHECK + 2 * checks];
    size = new double[p][checks];
    strength = new double[p][checks];
    error = new double[p];
    variance = new double[p];
    for (int i = 0; i < p; i++) {
      values[i][againstResiduals(PEAK)] = Double.NEGATIVE_INFINITY;
      values[i][againstReadings(PEAK)] = Double.NEGATIVE_INFINITY;
    }
    FrameEnergies energies = new FrameEnergies(smoother);
    for (Frame frame : frames) {
      energies.measure(frame);
      add(energies, 1.0 / frames.size());
    }
  }

  static int againstResiduals(int check) {
    return FIRST_CHECK + 2 * check;
  }

  static int againstReadings(int check) {
    return FIRST_CHECK + 2 * check + 1;
  }

  /**
   * Bands average the logs of the frames, so that one lorry beside one sensor counts for little.
   */
  private void add(FrameEnergies frame, double share) {
    int p = smoother.size();
    Framing framing = smoother.framing;
    double[] others = new double[p];
    double readings = 0;
    for (int b = 0; b < framing.bands(); b++) {
      double width = (framing.edges[b + 1] - framing.edges[b]) / (double) framing.bins;
      double usualResidual = Samples.median(frame.residual[b]);
      double usualSignal = Samples.median(frame.signal[b]);
      readings += width * usualSignal;
      for (int i = 0; i < p; i++) {
        double own = frame.residual[b][i];
        // The misfit less a member's residual is exactly the misfit of the pool without it.
        double rest =
            Math.min(usualResidual, Math.max(frame.misfit[b] - own, 1e-9 * own) / (p - 1));
        others[i] += width * rest;
        values[i][againstResiduals(b + 1)] += share * log(own, rest);
        values[i][againstReadings(b + 1)] += share * log(own, usualSignal);
        values[i][LEVEL] += share * log(frame.signal[b][i], usualSignal) / framing.bands();
        size[i][b + 1] += share * log(frame.error[b][i], frame.variance[i]);
        strength[i][b + 1] += share * ratio(own, usualSignal);
        error[i] += share * frame.error[b][i];
      }
    }
    for (int i = 0; i < p; i++) {
      double peak = log(frame.peak[i], Math.max(TAPER_CREST * others[i], frame.aroundPeak[i]));
      if (peak > values[i][againstResiduals(PEAK)]) {
        values[i][againstResiduals(PEAK)] = peak;
        size[i][PEAK] =
            log(
                frame.peak[i] / TAPER_CREST,
                smoother.impulse[i] * smoother.impulse[i] * frame.variance[i]);
      }
      values[i][againstReadings(PEAK)] =
          Math.max(values[i][againstReadings(PEAK)], log(frame.peak[i], readings));
      strength[i][PEAK] = Math.max(strength[i][PEAK], ratio(frame.peak[i], readings));
      values[i][AMPLITUDE] += share * log(frame.readings[i], frame.predictions[i]) / 2;
      double norm = Math.sqrt(frame.readings[i]) * Math.sqrt(frame.predictions[i]);
      values[i][CORRELATION] += norm > 0 ? share * frame.products[i] / norm : 0;
      variance[i] += share * frame.variance[i];
    }
  }

  private static double log(double value, double reference) {
    return Math.log(ratio(value, reference));
  }

  private static double ratio(double value, double reference) {
    double ratio = value / reference;
    return Double.isNaN(ratio) ? 1 : Math.max(1 / LARGEST_RATIO, Math.min(LARGEST_RATIO, ratio));
  }
}
