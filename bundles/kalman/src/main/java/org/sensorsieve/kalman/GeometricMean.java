package org.sensorsieve.kalman;

/** The geometric mean of positive values, with far fewer logarithms than values. */
final class GeometricMean {

  /** Two factors within this range and its reciprocal cannot overflow. */
  private static final double RANGE = 1e150;

  private double product = 1;
  private double logs;
  private int count;

  void add(double value) {
    count++;
    if (!isModerate(value)) {
      logs += Math.log(value);
      return;
    }
    product *= value;
    if (!isModerate(product)) {
      logs += Math.log(product);
      product = 1;
    }
  }

  /** The mean of the logarithms; 0 of no values. */
  double log() {
    return (logs + Math.log(product)) / Math.max(1, count);
  }

  double value() {
    return Math.exp(log());
  }

  private static boolean isModerate(double value) {
    return value < RANGE && value > 1 / RANGE;
  }
}
