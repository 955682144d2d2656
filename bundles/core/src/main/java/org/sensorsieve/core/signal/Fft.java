package org.sensorsieve.core.signal;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The discrete Fourier transform of one length, a power of two. In place, thread-safe, no
 * allocation.
 */
public final class Fft {
  private final int length;

  /** The pairs of positions that trade places before the first stage. */
  private final int[] swaps;

  /**
   * For the stages that join four transforms of h points, at 6 (h + k): the cosine and sine of -pi
   * k m / 2h, for m of 2, 1 and 3.
   */
  private final double[] twiddles;

  /** Those of a last stage that joins two halves. */
  private final double[] cos;

  private final double[] sin;

  public Fft(int length) {
    if (length < 2 || Integer.bitCount(length) != 1) {
      throw new IllegalArgumentException("Not a power of two: " + length);
    }
    this.length = length;
    IntUnaryOperator reversed =
        i -> Integer.reverse(i) >>> Integer.numberOfLeadingZeros(length - 1);
    swaps =
        IntStream.range(0, length)
            .filter(i -> i < reversed.applyAsInt(i))
            .flatMap(i -> IntStream.of(i, reversed.applyAsInt(i)))
            .toArray();
    twiddles = new double[3 * length];
    int[] multiples = {2, 1, 3};
    for (int h = 4; 4 * h <= length; h *= 4) {
      for (int k = 0; k < h; k++) {
        for (int m = 0; m < multiples.length; m++) {
          double angle = -Math.PI * k * multiples[m] / (2 * h);
          twiddles[6 * (h + k) + 2 * m] = Math.cos(angle);
          twiddles[6 * (h + k) + 2 * m + 1] = Math.sin(angle);
        }
      }
    }
    cos = new double[length / 2];
    sin = new double[length / 2];
    Arrays.setAll(cos, k -> Math.cos(2 * Math.PI * k / length));
    Arrays.setAll(sin, k -> -Math.sin(2 * Math.PI * k / length));
  }

  /** X[k] = sum over t of x[t] exp(-2 pi i k t / length). */
  public void forward(double[] re, double[] im) {
    reorder(re, im);
    int h = 1;
    if (length >= 4) {
      joinPoints(re, im);
      h = 4;
    }
    for (; 4 * h <= length; h *= 4) {
      for (int start = 0; start < length; start += 4 * h) {
        joinFour(re, im, start, h);
      }
    }
    if (h < length) {
      joinHalves(re, im);
    }
  }

  private void reorder(double[] re, double[] im) {
    for (int k = 0; k < swaps.length; k += 2) {
      int i = swaps[k];
      int j = swaps[k + 1];
      double r = re[i];
      double m = im[i];
      re[i] = re[j];
      im[i] = im[j];
      re[j] = r;
      im[j] = m;
    }
  }

  /** The first two stages need no twiddles. */
  private void joinPoints(double[] re, double[] im) {
    for (int a = 0; a < length; a += 4) {
      join(re, im, a, 1, re[a + 1], im[a + 1], re[a + 2], im[a + 2], re[a + 3], im[a + 3]);
    }
  }

  /** Joins four transforms of h points. With a stride of one the JIT drops the range checks. */
  private void joinFour(double[] re, double[] im, int start, int h) {
    double[] w = twiddles;
    for (int a = start, t = 6 * h; a < start + h; a++, t += 6) {
      int b = a + h;
      int c = b + h;
      int d = c + h;
      join(
          re,
          im,
          a,
          h,
          w[t] * re[b] - w[t + 1] * im[b],
          w[t] * im[b] + w[t + 1] * re[b],
          w[t + 2] * re[c] - w[t + 3] * im[c],
          w[t + 2] * im[c] + w[t + 3] * re[c],
          w[t + 4] * re[d] - w[t + 5] * im[d],
          w[t + 4] * im[d] + w[t + 5] * re[d]);
    }
  }

  /** Takes the three points that lie h, 2h and 3h after a, times their twiddles. */
  private static void join(
      double[] re,
      double[] im,
      int a,
      int h,
      double br,
      double bi,
      double cr,
      double ci,
      double dr,
      double di) {
    double ar = re[a];
    double ai = im[a];
    re[a] = (ar + br) + (cr + dr);
    im[a] = (ai + bi) + (ci + di);
    re[a + h] = (ar - br) + (ci - di);
    im[a + h] = (ai - bi) - (cr - dr);
    re[a + 2 * h] = (ar + br) - (cr + dr);
    im[a + 2 * h] = (ai + bi) - (ci + di);
    re[a + 3 * h] = (ar - br) - (ci - di);
    im[a + 3 * h] = (ai - bi) + (cr - dr);
  }

  private void joinHalves(double[] re, double[] im) {
    int h = length / 2;
    for (int a = 0; a < h; a++) {
      double r = cos[a] * re[a + h] - sin[a] * im[a + h];
      double m = cos[a] * im[a + h] + sin[a] * re[a + h];
      re[a + h] = re[a] - r;
      im[a + h] = im[a] - m;
      re[a] += r;
      im[a] += m;
    }
  }

  /** The inverse of {@link #forward}, but larger by the length. */
  public void backward(double[] re, double[] im) {
    forward(im, re);
  }
}
