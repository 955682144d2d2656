package org.sensorsieve.core.signal;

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
    int half = 1;
    if (Integer.numberOfTrailingZeros(length) % 2 == 1) {
      for (int a = 0; a < length; a += 2) {
        double r = re[a + 1];
        double m = im[a + 1];
        re[a + 1] = re[a] - r;
        im[a + 1] = im[a] - m;
        re[a] += r;
        im[a] += m;
      }
      half = 2;
    }
    for (; half < length; half *= 4) {
      for (int k = 0; k < half; k++) {
        twoStages(re, im, k, half);
      }
    }
  }

  /** Joins four transforms of {@code half} points at offset k, which halves the trips to memory. */
  private void twoStages(double[] re, double[] im, int k, int half) {
    double c1 = cos[half + k];
    double s1 = sin[half + k];
    double c2 = cos[2 * half + k];
    double s2 = sin[2 * half + k];
    double c3 = c1 * c2 - s1 * s2;
    double s3 = c1 * s2 + s1 * c2;
    for (int a = k; a < length; a += 4 * half) {
      int b = a + half;
      int c = b + half;
      int d = c + half;
      double br = c1 * re[b] - s1 * im[b];
      double bi = c1 * im[b] + s1 * re[b];
      double cr = c2 * re[c] - s2 * im[c];
      double ci = c2 * im[c] + s2 * re[c];
      double dr = c3 * re[d] - s3 * im[d];
      double di = c3 * im[d] + s3 * re[d];
      double ar = re[a];
      double ai = im[a];
      re[a] = (ar + br) + (cr + dr);
      im[a] = (ai + bi) + (ci + di);
      re[c] = (ar + br) - (cr + dr);
      im[c] = (ai + bi) - (ci + di);
      re[b] = (ar - br) + (ci - di);
      im[b] = (ai - bi) - (cr - dr);
      re[d] = (ar - br) - (ci - di);
      im[d] = (ai - bi) + (cr - dr);
    }
  }

  /** The inverse of {@link #forward}, but larger by the length. */
  public void backward(double[] re, double[] im) {
    forward(im, re);
  }
}
