package org.sensorsieve.kalman;

import java.util.Arrays;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.StateSpace;

/** The cross-spectral density that a system predicts for a tapered frame. */
final class ModelSpectrum {
  private ModelSpectrum() {}

  /** Transforms R(0) = C P C' + L and R(k) = C A^(k-1) G, where G = A P C' + K L. */
  static Hermitian of(StateSpace system, Framing framing) {
    int p = system.channels();
    int half = system.states() / 2;
    int length = framing.length;
    Matrix c = system.output();
    Matrix stateWithReading = system.stateCovariance().times(c.transposed());
    Matrix atZero = c.times(stateWithReading);
    Matrix noise = system.gain().times(system.innovation());
    double[][] gRe = new double[p][half];
    double[][] gIm = new double[p][half];
    // The tapered powers of each pole, pole^(k-1) at index k: real parts, then imaginary ones.
    double[][] powers = new double[2 * half][length];
    for (int m = 0; m < half; m++) {
      double a = system.poles().get(m, 0);
      double b = system.poles().get(m, 1);
      for (int j = 0; j < p; j++) {
        gRe[j][m] =
            a * stateWithReading.get(m, j)
                - b * stateWithReading.get(half + m, j)
                + noise.get(m, j);
        gIm[j][m] =
            b * stateWithReading.get(m, j)
                + a * stateWithReading.get(half + m, j)
                + noise.get(half + m, j);
      }
      double re = 1;
      double im = 0;
      for (int k = 1; k < length && re * re + im * im > 1e-60; k++) {
        powers[m][k] = re * framing.overlap(k);
        powers[half + m][k] = im * framing.overlap(k);
        double next = a * re - b * im;
        im = b * re + a * im;
        re = next;
      }
    }
    Frame basis = framing.transform(powers);
    Hermitian spectrum = Hermitian.zero(p, framing.bins);
    double[] even = new double[2 * half];
    double[] odd = new double[2 * half];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        double[] ahead = weights(c.row(i), gRe[j], gIm[j]);
        double[] behind = weights(c.row(j), gRe[i], gIm[i]);
        for (int m = 0; m < even.length; m++) {
          even[m] = ahead[m] + behind[m];
          odd[m] = ahead[m] - behind[m];
        }
        Arrays.fill(spectrum.re[i][j], atZero.get(i, j) + system.innovation().get(i, j));
        Vectors.addRows(spectrum.re[i][j], basis.re(), even);
        Vectors.addRows(spectrum.im[i][j], basis.im(), odd);
      }
    }
    return spectrum;
  }

  /** What each row of powers adds to the covariance of one channel with another's past. */
  private static double[] weights(double[] c, double[] gRe, double[] gIm) {
    int half = gRe.length;
    double[] weights = new double[2 * half];
    for (int m = 0; m < half; m++) {
      weights[m] = c[m] * gRe[m] + c[half + m] * gIm[m];
      weights[half + m] = c[half + m] * gRe[m] - c[m] * gIm[m];
    }
    return weights;
  }
}
