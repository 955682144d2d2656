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
    // The tapered powers of each pole: pole^(k-1) at index k.
    double[][] powerRe = new double[half][length];
    double[][] powerIm = new double[half][length];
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
        powerRe[m][k] = re * framing.overlap(k);
        powerIm[m][k] = im * framing.overlap(k);
        double next = a * re - b * im;
        im = b * re + a * im;
        re = next;
      }
    }
    Hermitian spectrum = new Hermitian(p);
    double[] ahead = new double[length];
    double[] behind = new double[length];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        covariances(c.row(i), gRe[j], gIm[j], powerRe, powerIm, ahead);
        covariances(c.row(j), gRe[i], gIm[i], powerRe, powerIm, behind);
        ahead[0] = atZero.get(i, j) + system.innovation().get(i, j);
        for (int k = 1; k < length; k++) {
          ahead[k] += behind[length - k];
        }
        Arrays.fill(behind, 0);
        framing.fft.forward(ahead, behind);
        spectrum.re[i][j] = Arrays.copyOf(ahead, framing.bins);
        spectrum.im[i][j] = Arrays.copyOf(behind, framing.bins);
      }
    }
    return spectrum;
  }

  private static void covariances(
      double[] c,
      double[] gRe,
      double[] gIm,
      double[][] powerRe,
      double[][] powerIm,
      double[] out) {
    Arrays.fill(out, 0);
    int half = gRe.length;
    for (int m = 0; m < half; m++) {
      Vectors.add(
          out,
          c[m] * gRe[m] + c[half + m] * gIm[m],
          powerRe[m],
          c[half + m] * gRe[m] - c[m] * gIm[m],
          powerIm[m]);
    }
  }
}
