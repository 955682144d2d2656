package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A Hermitian matrix at every frequency, as {@code [row][column <= row][bin]}. Frequency is the
 * inner loop of every operation, which the JIT turns into vector instructions.
 */
final class Hermitian {
  final double[][][] re;
  final double[][][] im;

  Hermitian(int size) {
    re = new double[size][][];
    im = new double[size][][];
    for (int i = 0; i < size; i++) {
      re[i] = new double[i + 1][];
      im[i] = new double[i + 1][];
    }
  }

  static Hermitian zero(int size, int bins) {
    Hermitian zero = new Hermitian(size);
    for (int i = 0; i < size; i++) {
      zero.re[i] = new double[i + 1][bins];
      zero.im[i] = new double[i + 1][bins];
    }
    return zero;
  }

  int size() {
    return re.length;
  }

  long bytes() {
    return bytes(size(), re[0][0].length);
  }

  static long bytes(int size, int bins) {
    return 8L * size * (size + 1) * bins;
  }

  /** Its own arrays: the real parts of each row, then the imaginary ones. */
  Stream<double[]> elements() {
    return IntStream.range(0, size())
        .boxed()
        .flatMap(i -> Stream.concat(Arrays.stream(re[i]), Arrays.stream(im[i])));
  }

  /** The matrix that has the next so many {@link #elements}, without a copy. */
  static Hermitian adopt(int size, Iterator<double[]> elements) {
    Hermitian matrix = new Hermitian(size);
    for (int i = 0; i < size; i++) {
      Arrays.setAll(matrix.re[i], j -> elements.next());
      Arrays.setAll(matrix.im[i], j -> elements.next());
    }
    return matrix;
  }

  /** The inverse of the positive definite submatrix of some ascending channels, by sweeping. */
  Hermitian inverseOf(int[] channels) {
    int p = channels.length;
    Hermitian a = new Hermitian(p);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        a.re[i][j] = re[channels[i]][channels[j]].clone();
        a.im[i][j] = im[channels[i]][channels[j]].clone();
      }
    }
    int bins = re[0][0].length;
    double[] reciprocal = new double[bins];
    double[][] columnRe = new double[p][bins];
    double[][] columnIm = new double[p][bins];
    for (int k = 0; k < p; k++) {
      a.sweep(k, reciprocal, columnRe, columnIm);
    }
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        scale(a.re[i][j], -1, a.re[i][j]);
        scale(a.im[i][j], i == j ? 0 : -1, a.im[i][j]);
      }
    }
    return a;
  }

  /** With d = 1 / a(k,k): a(i,j) -= d a(i,k) conj(a(j,k)), a(i,k) *= d, a(k,k) = -d. */
  private void sweep(int k, double[] reciprocal, double[][] columnRe, double[][] columnIm) {
    double[] pivot = re[k][k];
    for (int f = 0; f < pivot.length; f++) {
      reciprocal[f] = 1 / pivot[f];
    }
    scale(reciprocal, -1, pivot);
    for (int i = 0; i < size(); i++) {
      if (i != k) {
        double[] r = re[Math.max(i, k)][Math.min(i, k)];
        double[] m = im[Math.max(i, k)][Math.min(i, k)];
        // The column is kept as -conj(a(i,k)).
        scale(r, -1, columnRe[i]);
        scale(m, i > k ? 1 : -1, columnIm[i]);
        multiply(r, reciprocal, r);
        multiply(m, reciprocal, m);
        for (int j = 0; j <= i; j++) {
          if (j != k) {
            addProduct(re[i][j], im[i][j], r, m, i > k ? 1 : -1, columnRe[j], columnIm[j]);
          }
        }
      }
    }
  }

  /** The lower triangle L of this positive definite matrix = L L', by Cholesky. */
  Hermitian root() {
    int bins = re[0][0].length;
    Hermitian root = zero(size(), bins);
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j <= i; j++) {
        double[] r = new double[bins];
        double[] m = new double[bins];
        root.addRowProduct(i, j, j, r, m);
        for (int f = 0; f < bins; f++) {
          double left = re[i][j][f] - r[f];
          root.re[i][j][f] = i == j ? Math.sqrt(left) : left / root.re[j][j][f];
          root.im[i][j][f] = i == j ? 0 : (im[i][j][f] - m[f]) / root.re[j][j][f];
        }
      }
    }
    return root;
  }

  /**
   * The matrix of which this is the {@link #root}. It takes this one's place, from the last element
   * back.
   */
  Hermitian squared() {
    int bins = re[0][0].length;
    double[] r = new double[bins];
    double[] m = new double[bins];
    for (int i = size() - 1; i >= 0; i--) {
      for (int j = i; j >= 0; j--) {
        Arrays.fill(r, 0);
        Arrays.fill(m, 0);
        addRowProduct(i, j, j + 1, r, m);
        System.arraycopy(r, 0, re[i][j], 0, bins);
        System.arraycopy(m, 0, im[i][j], 0, bins);
      }
    }
    return this;
  }

  /** Adds row i times the conjugate of row j, over so many columns. */
  private void addRowProduct(int i, int j, int columns, double[] sumRe, double[] sumIm) {
    for (int k = 0; k < columns; k++) {
      addProduct(sumRe, sumIm, re[j][k], im[j][k], -1, re[i][k], im[i][k]);
    }
  }

  /** At each frequency, the factor that gives this matrix a trace; 0 where it has none. */
  double[] overTrace(double wanted) {
    double[] trace = new double[re[0][0].length];
    for (int i = 0; i < size(); i++) {
      Vectors.add(trace, 1, re[i][i], 0, re[i][i]);
    }
    return Arrays.stream(trace).map(sum -> sum > 0 ? wanted / sum : 0).toArray();
  }

  /** Adds another, times a factor at each frequency. */
  void add(Hermitian other, double[] factor) {
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j <= i; j++) {
        add(re[i][j], 1, other.re[i][j], factor, 0, factor, factor);
        add(im[i][j], 1, other.im[i][j], factor, 0, factor, factor);
      }
    }
  }

  /** Adds y y' of a frame, times a weight at each frequency. */
  void addOuter(Frame frame, double[] weight) {
    double[] r = new double[weight.length];
    double[] m = new double[weight.length];
    for (int i = 0; i < size(); i++) {
      multiply(frame.re()[i], weight, r);
      multiply(frame.im()[i], weight, m);
      for (int j = 0; j <= i; j++) {
        addProduct(re[i][j], im[i][j], frame.re()[j], frame.im()[j], -1, r, m);
      }
    }
  }

  /** Writes row i of this matrix times the frame. */
  void times(Frame frame, int i, double[] outRe, double[] outIm) {
    multiply(re[i][i], frame.re()[i], outRe);
    multiply(re[i][i], frame.im()[i], outIm);
    for (int j = 0; j < size(); j++) {
      if (j != i) {
        double[] r = re[Math.max(i, j)][Math.min(i, j)];
        double[] m = im[Math.max(i, j)][Math.min(i, j)];
        addProduct(outRe, outIm, r, m, i > j ? 1 : -1, frame.re()[j], frame.im()[j]);
      }
    }
  }

  /** Writes all rows of that product. Each element is fetched once, and serves two rows. */
  void times(Frame frame, double[][] outRe, double[][] outIm) {
    for (int i = 0; i < size(); i++) {
      multiply(re[i][i], frame.re()[i], outRe[i]);
      multiply(re[i][i], frame.im()[i], outIm[i]);
      for (int j = 0; j < i; j++) {
        addProduct(outRe[i], outIm[i], re[i][j], im[i][j], 1, frame.re()[j], frame.im()[j]);
        addProduct(outRe[j], outIm[j], re[i][j], im[i][j], -1, frame.re()[i], frame.im()[i]);
      }
    }
  }

  /** sum += x y in complex numbers, where a sign of -1 takes the conjugate of x. */
  static void addProduct(
      double[] sumRe,
      double[] sumIm,
      double[] xRe,
      double[] xIm,
      double sign,
      double[] yRe,
      double[] yIm) {
    for (int f = 0; f < sumRe.length; f++) {
      double a = xRe[f];
      double b = sign * xIm[f];
      double c = yRe[f];
      double d = yIm[f];
      sumRe[f] += a * c - b * d;
      sumIm[f] += a * d + b * c;
    }
  }

  static void multiply(double[] x, double[] y, double[] out) {
    for (int f = 0; f < out.length; f++) {
      out[f] = x[f] * y[f];
    }
  }

  private static void scale(double[] x, double factor, double[] out) {
    for (int f = 0; f < out.length; f++) {
      out[f] = factor * x[f];
    }
  }

  /** sum += s a b + t c d. */
  static void add(
      double[] sum, double s, double[] a, double[] b, double t, double[] c, double[] d) {
    for (int f = 0; f < sum.length; f++) {
      sum[f] += s * a[f] * b[f] + t * c[f] * d[f];
    }
  }
}
