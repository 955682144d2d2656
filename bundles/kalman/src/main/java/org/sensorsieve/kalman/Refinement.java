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
  private static final double PRIOR = 0.15;

  /** The reach of the average: enough frames for each bin, and room for modes to move. */
  private static final int LEAST_REACH_IN_BINS = 2;

  private static final double REACH = 0.04;

  /** No sensor is known to better than 1% of its own amplitude. */
  private static final double OWN_NOISE = 1e-4;

  private static final int PASSES = 2;

  private final double[] power;

  /** For each bin, the weights of its average from {@link #firstBin} on. */
  private final double[][] kernels;

  private final Hermitian whole;
  private List<Hermitian> scatters = List.of();

  /** Takes the density of the zone's system, and each fold's frames without gaps. */
  Refinement(Hermitian system, List<List<Frame>> folds) {
    power = typicalPower(folds.stream().flatMap(List::stream).toList());
    kernels = new double[power.length][];
    Arrays.setAll(kernels, this::kernel);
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
        average(blend, i, j);
      }
      restoreFloor(blend.re[i][i]);
    }
    return blend;
  }

  /**
   * A logger's low-pass may cut a sensor's own floor from the upper half of the bins. What leaks
   * through must not outweigh the rest, so a density is held at a tenth of its least in the lower
   * half.
   */
  private static void restoreFloor(double[] own) {
    double floor = Arrays.stream(own, 1, own.length / 2).min().orElseThrow() / 10;
    for (int f = own.length / 2; f < own.length; f++) {
      own[f] = Math.max(own[f], floor);
    }
  }

  /** Replaces an element by its average over frequency, times the typical power. */
  private void average(Hermitian density, int i, int j) {
    double[] re = density.re[i][j];
    double[] im = density.im[i][j];
    double factor = i == j ? 1 + OWN_NOISE : 1;
    double[] meanRe = new double[re.length];
    double[] meanIm = new double[re.length];
    for (int f = 0; f < re.length; f++) {
      double[] weights = kernels[f];
      int first = firstBin(f);
      double sumRe = 0;
      double sumIm = 0;
      for (int k = 0; k < weights.length; k++) {
        sumRe += weights[k] * re[first + k];
        sumIm += weights[k] * im[first + k];
      }
      meanRe[f] = factor * sumRe;
      meanIm[f] = sumIm;
    }
    density.re[i][j] = meanRe;
    density.im[i][j] = meanIm;
  }

  /** Triangular weights that add up to the typical power. Zero frequency stays by itself. */
  private double[] kernel(int f) {
    if (f == 0) {
      return new double[] {power[1]};
    }
    double[] weights = new double[Math.min(power.length - 1, f + (int) reach(f)) - firstBin(f) + 1];
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      weights[k] = reach(f) - Math.abs(firstBin(f) + k - f);
      sum += weights[k];
    }
    for (int k = 0; k < weights.length; k++) {
      weights[k] *= power[f] / sum;
    }
    return weights;
  }

  private static double reach(int f) {
    return 1 + Math.max(LEAST_REACH_IN_BINS, REACH * f);
  }

  private static int firstBin(int f) {
    return Math.max(Math.min(1, f), f - (int) reach(f));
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
    GeometricMean[] means = new GeometricMean[frames.get(0).re()[0].length];
    Arrays.setAll(means, f -> new GeometricMean());
    for (Frame frame : frames) {
      double[] power = new double[means.length];
      for (int i = 0; i < frame.re().length; i++) {
        Hermitian.add(power, 1, frame.re()[i], frame.re()[i], 1, frame.im()[i], frame.im()[i]);
      }
      for (int f = 0; f < power.length; f++) {
        means[f].add(power[f] + Residuals.SILENCE);
      }
    }
    return Arrays.stream(means).mapToDouble(GeometricMean::value).toArray();
  }
}
