package org.sensorsieve.core.model;

/**
 * A stable model of n states and p channels in innovations form: x' = A x + K e, y = C x + e, with
 * e white. So the process noise has covariance K L K', the measurement noise L, and their
 * cross-covariance is K L. A channel y is a sensor's reading less its level, over its scale.
 *
 * @param poles n/2 by 2: row k holds (a, b) of the block [a -b; b a] of the block-diagonal A, which
 *     acts on states k and n/2 + k; a real pole has b = 0 and an idle second state
 * @param output C, p by n
 * @param gain K, n by p
 * @param innovation L, p by p
 */
public record StateSpace(Matrix poles, Matrix output, Matrix gain, Matrix innovation) {
  /** Of a zone of slow tags, whose test works from its healthy rows alone. */
  public static final StateSpace NONE =
      new StateSpace(Matrix.EMPTY, Matrix.EMPTY, Matrix.EMPTY, Matrix.EMPTY);

  public int states() {
    return output.columns();
  }

  public int channels() {
    return output.rows();
  }

  /** A pole's natural frequency, in cycles a sample. */
  public double frequency(int pole) {
    double a = poles.get(pole, 0);
    double b = poles.get(pole, 1);
    return Math.hypot(Math.log(Math.hypot(a, b)), Math.atan2(b, a)) / (2 * Math.PI);
  }

  /** A pole's damping, as a share of critical. */
  public double damping(int pole) {
    return -Math.log(Math.hypot(poles.get(pole, 0), poles.get(pole, 1)))
        / (2 * Math.PI * frequency(pole));
  }

  /**
   * The n by n covariance P of the state, which solves P = A P A' + K L K'. With each block's
   * states as one complex number z' = p z + w, E[z conj(z)] and E[z z] have closed forms.
   */
  public Matrix stateCovariance() {
    int n = states();
    int half = n / 2;
    Matrix noise = gain.times(innovation).times(gain.transposed());
    double[] covariance = new double[n * n];
    for (int k = 0; k < half; k++) {
      for (int l = 0; l < half; l++) {
        for (int sign = -1; sign <= 1; sign += 2) {
          // Sign -1 pairs z(k) with conj(z(l)), sign 1 with z(l).
          double wr = noise.get(k, l) - sign * noise.get(half + k, half + l);
          double wi = noise.get(half + k, l) + sign * noise.get(k, half + l);
          double dr =
              1 - poles.get(k, 0) * poles.get(l, 0) + sign * poles.get(k, 1) * poles.get(l, 1);
          double di = -poles.get(k, 1) * poles.get(l, 0) - sign * poles.get(k, 0) * poles.get(l, 1);
          double re = (wr * dr + wi * di) / (dr * dr + di * di) / 2;
          double im = (wi * dr - wr * di) / (dr * dr + di * di) / 2;
          covariance[k * n + l] += re;
          covariance[(half + k) * n + half + l] -= sign * re;
          covariance[(half + k) * n + l] += im;
          covariance[k * n + half + l] += sign * im;
        }
      }
    }
    return new Matrix(n, n, covariance);
  }
}
