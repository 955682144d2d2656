package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Parallel;

/**
 * Corrects the spectral densities of a zone's systems by its held-out data. A state-space fit
 * serves the loud frequencies and moments best, but a small fault shows in how the sensors relate
 * in the typical time-frequency cell. So each cell y is scaled to one, as in Tyler's estimator:
 *
 * <pre>S = (1 - PRIOR) sum of y y' / (y' S^-1 y) + PRIOR S(system)</pre>
 *
 * with both terms of unit trace, and then averaged over neighbouring frequencies. Each fold's
 * density is made without that fold's data.
 */
final class Refinement {
  /** The system's share. It keeps the density of full rank however few the frames are. */
  private static final double PRIOR = 0.25;

  /** The reach of the average: enough frames for each bin, and room for modes to move. */
  private static final int LEAST_REACH_IN_BINS = 2;

  private static final double REACH = 0.04;

  /** No sensor is known to better than 1% of its own amplitude. */
  private static final double OWN_NOISE = 1e-4;

  private static final int PASSES = 2;

  private final double[] power;
  private final Hermitian whole;
  private List<Hermitian> scatters = List.of();

  /** Takes the density of the zone's system, and each fold's frames without gaps. */
  Refinement(Hermitian system, List<List<Frame>> folds) {
    power = typicalPower(folds.stream().flatMap(List::stream).toList());
    int[] all = IntStream.range(0, system.size()).toArray();
    Hermitian density = system;
    for (int pass = 0; pass < PASSES; pass++) {
      Hermitian precision = density.inverseOf(all);
      scatters = folds.stream().map(frames -> scatter(frames, precision)).toList();
      density = without(-1, system);
    }
    whole = density;
  }

  /** The density from all the data. */
  Hermitian whole() {
    return whole;
  }

  /** The density from the system that never saw a fold, and from the other folds. */
  Hermitian without(int fold, Hermitian system) {
    int p = system.size();
    int bins = power.length;
    Hermitian sum = Hermitian.zero(p, bins);
    double[] ones = new double[bins];
    Arrays.fill(ones, 1);
    for (int k = 0; k < scatters.size(); k++) {
      if (k != fold) {
        sum.add(scatters.get(k), ones);
      }
    }
    Hermitian blend = Hermitian.zero(p, bins);
    blend.add(sum, sum.overTrace(1 - PRIOR));
    blend.add(system, system.overTrace(PRIOR));
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        blend.re[i][j] = averaged(blend.re[i][j], i == j ? 1 + OWN_NOISE : 1);
        blend.im[i][j] = averaged(blend.im[i][j], 1);
      }
    }
    return blend;
  }

  /** A triangular average over frequency, times the typical power. */
  private double[] averaged(double[] values, double factor) {
    int bins = values.length;
    double[] result = new double[bins];
    result[0] = factor * values[0] * power[1];
    for (int f = 1; f < bins; f++) {
      double reach = 1 + Math.max(LEAST_REACH_IN_BINS, REACH * f);
      double sum = 0;
      double weights = 0;
      for (int g = Math.max(1, f - (int) reach); g <= Math.min(bins - 1, f + (int) reach); g++) {
        double weight = reach - Math.abs(g - f);
        sum += weight * values[g];
        weights += weight;
      }
      result[f] = factor * power[f] * sum / weights;
    }
    return result;
  }

  private static Hermitian scatter(List<Frame> frames, Hermitian precision) {
    Parallel.checkInterrupt();
    int p = precision.size();
    int bins = precision.re[0][0].length;
    Hermitian sum = Hermitian.zero(p, bins);
    Residuals residuals = new Residuals(precision);
    for (Frame frame : frames) {
      residuals.of(frame);
      sum.addOuter(frame, residuals.cellWeight);
    }
    return sum;
  }

  /** The geometric mean over the frames of all channels' power together. */
  private static double[] typicalPower(List<Frame> frames) {
    double[] logs = new double[frames.get(0).re()[0].length];
    for (Frame frame : frames) {
      double[] power = new double[logs.length];
      for (int i = 0; i < frame.re().length; i++) {
        Hermitian.add(power, 1, frame.re()[i], frame.re()[i], 1, frame.im()[i], frame.im()[i]);
      }
      Arrays.setAll(logs, f -> logs[f] + Math.log(power[f] + Residuals.SILENCE) / frames.size());
    }
    return Arrays.stream(logs).map(Math::exp).toArray();
  }
}
