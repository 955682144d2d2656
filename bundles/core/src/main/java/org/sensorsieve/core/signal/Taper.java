package org.sensorsieve.core.signal;

import java.util.Arrays;

/** Weights that fade a stretch of samples in and out before it is transformed. */
public final class Taper {
  private Taper() {}

  /** Half a period of a sine: the narrower main lobe, for locating a peak. */
  public static double[] sine(int length) {
    double[] weights = new double[length];
    Arrays.setAll(weights, t -> Math.sin(Math.PI * (t + 0.5) / length));
    return weights;
  }

  /** Hann's taper, which leaks less. Of unit energy: white noise has its variance in every bin. */
  public static double[] hann(int length) {
    double[] weights = sine(length);
    Arrays.setAll(weights, t -> weights[t] * weights[t] / Math.sqrt(0.375 * length));
    return weights;
  }
}
