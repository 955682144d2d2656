package org.sensorsieve.api.control;

/**
 * An estimate with its 95% interval.
 *
 * @param margin half the interval's width
 */
public record Interval(double value, double margin) {
  /** The interval's lower end. */
  public double lowest() {
    return value - margin;
  }

  /** The interval's upper end. */
  public double highest() {
    return value + margin;
  }
}
