package org.sensorsieve.core.engine;

/**
 * An estimated quantity.
 *
 * @param margin half the width of its 95% interval
 */
public record Measure(double value, double margin) {
  /** The margin, in standard errors. */
  public static final double STANDARD_ERRORS = 2;

  /** Whether the interval holds a value. */
  public boolean holds(double other) {
    return Math.abs(value - other) <= margin;
  }

  public double lowest() {
    return value - margin;
  }

  public double highest() {
    return value + margin;
  }
}
