package org.sensorsieve.core.engine;

/** Turns a false-alarm rate into a number of standard deviations. */
public final class Limit {
  /** So many symptoms of one sensor share its false-alarm rate. */
  private static final int SYMPTOMS = 5;

  private Limit() {}

  /** The errors that a symptom must lie from 0 to count. */
  public static double ofSymptoms(double falseAlarmRate) {
    return of(falseAlarmRate, SYMPTOMS);
  }

  /**
   * The point that each of so many checks exceeds with its share of the rate, under Student's t
   * with 10 degrees of freedom. Real features have heavier tails than the normal curve, and a short
   * training record never shows them.
   */
  public static double of(double falseAlarmRate, int checks) {
    double low = 0;
    double high = 1000;
    for (int step = 0; step < 40; step++) {
      double middle = (low + high) / 2;
      if (tail(middle) > falseAlarmRate / checks) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double tail(double t) {
    double c = 10 / (10 + t * t);
    double series = 1 + c / 2 * (1 + 3 * c / 4 * (1 + 5 * c / 6 * (1 + 7 * c / 8)));
    return (1 - Math.sqrt(1 - c) * series) / 2;
  }
}
