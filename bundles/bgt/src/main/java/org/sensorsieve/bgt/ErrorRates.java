package org.sensorsieve.bgt;

/** Keeps error rates usable: never quite certain, and never worse than a coin. */
final class ErrorRates {
  private static final double LEAST = 1e-4;

  private ErrorRates() {}

  static double alpha(double stated) {
    return Math.min(Math.max(stated, LEAST), 0.499);
  }

  static double beta(double stated, double alpha) {
    return Math.min(Math.max(stated, LEAST), 0.999 - alpha);
  }

  /** The entropy of a coin, in bits. */
  static double entropy(double p) {
    return p <= 0 || p >= 1 ? 0 : -(p * Math.log(p) + (1 - p) * Math.log(1 - p)) / Math.log(2);
  }
}
