package org.sensorsieve.kalman;

import java.util.Arrays;
import org.sensorsieve.core.model.Matrix;

/** The inner loops of the filters, in shapes that the JIT makes fast. */
final class Vectors {
  private Vectors() {}

  /** sum += a x + b y. */
  static void add(double[] sum, double a, double[] x, double b, double[] y) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a * x[i] + b * y[i];
    }
  }

  /** sum += the rows, each times its weight. */
  static void addRows(double[] sum, double[][] rows, double[] weights) {
    for (int r = 0; r < rows.length; r += 2) {
      int next = Math.min(r + 1, rows.length - 1);
      add(sum, weights[r], rows[r], next > r ? weights[next] : 0, rows[next]);
    }
  }

  /** out = rows times x. The JIT keeps a sum in order, so four run side by side. */
  static void times(double[][] rows, double[] x, double[] out) {
    int last = rows.length - 1;
    for (int r = 0; r <= last; r += 4) {
      double[] a = rows[r];
      double[] b = rows[Math.min(r + 1, last)];
      double[] c = rows[Math.min(r + 2, last)];
      double[] d = rows[Math.min(r + 3, last)];
      double sa = 0;
      double sb = 0;
      double sc = 0;
      double sd = 0;
      for (int i = 0; i < x.length; i++) {
        sa += a[i] * x[i];
        sb += b[i] * x[i];
        sc += c[i] * x[i];
        sd += d[i] * x[i];
      }
      out[r] = sa;
      out[Math.min(r + 1, last)] = sb;
      out[Math.min(r + 2, last)] = sc;
      out[Math.min(r + 3, last)] = sd;
    }
  }

  /** x = A x for the block-diagonal A of poles a + ib, or A' x with a direction of -1. */
  static void rotate(double[] x, double[] a, double[] b, int direction) {
    int half = a.length;
    for (int k = 0; k < half; k++) {
      double re = x[k];
      double im = x[half + k];
      double turn = direction * b[k];
      x[k] = a[k] * re - turn * im;
      x[half + k] = turn * re + a[k] * im;
    }
  }

  static double[][] rows(Matrix matrix, int[] indexes) {
    return Arrays.stream(indexes).mapToObj(matrix::row).toArray(double[][]::new);
  }
}
