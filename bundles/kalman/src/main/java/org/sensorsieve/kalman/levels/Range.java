package org.sensorsieve.kalman.levels;

/** What a tag spanned in training, in sigma from its mean. */
record Range(double lowest, double highest) {
  double width() {
    return highest - lowest;
  }

  /** How far a value lies outside; NaN for NaN. */
  double excess(double value) {
    return Math.max(0, Math.max(lowest - value, value - highest));
  }
}
