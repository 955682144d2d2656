package org.sensorsieve.internal.model;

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
  public int states() {
    return output.columns();
  }

  public int channels() {
    return output.rows();
  }
}
