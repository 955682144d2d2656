package org.sensorsieve.internal.signal;

import java.util.Arrays;

/**
 * The discrete Fourier transform of one length, a power of two. In place, thread-safe, no
 * allocation.
 */
public final class Fft {
  private final int length;
  private final int[] reversed;
  // The twiddles of the stage that joins halves of h points are at h to 2h - 1.
  private final double[] cos;
  private final double[] sin;

  public Fft(int length) {
    if (length < 2 || Integer.bitCount(length) != 1) {
      throw new IllegalArgumentException("Not a power of two: " + length);
    }
    this.length = length;
    reversed = new int[length];
    Arrays.setAll(reversed, i -> Integer.reverse(i) >>> Integer.numberOfLeadingZeros(length - 1));
    cos = new double[length];
    sin = new double[length];
    for (int half = 1; half < length; half *= 2) {
      for (int k = 0; k < half; k++) {
        cos[half + k] = Math.cos(Math.PI * k / half);
        sin[half + k] = -Math.sin(Math.PI * k / half);
      }
    }
  }

  /** X[k] = sum over t of x[t] exp(-2 pi i k t / length). */
  public void forward(double[] re, double[] im) {
    for (int i = 0; i < length; i++) {
      int j = reversed[i];
      if (i < j) {
        double r = re[i];
        double m = im[i];
        re[i] = re[j];
        im[i] = im[j];
        re[j] = r;
        im[j] = m;
      }
    }
    for (int half = 1; half < length; half *= 2) {
      for (int k = 0; k < half; k++) {
        double c = cos[half + k];
        double s = sin[half + k];
        for (int a = k; a < length; a += 2 * half) {
          int b = a + half;
          double r = c * re[b] - s * im[b];
          double m = c * im[b] + s * re[b];
          re[b] = re[a] - r;
          im[b] = im[a] - m;
          re[a] += r;
          im[a] += m;
        }
      }
    }
  }

  /** The inverse of {@link #forward}, but larger by the length. */
  public void backward(double[] re, double[] im) {
    forward(im, re);
  }
}
