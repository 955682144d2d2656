package org.sensorsieve.core.engine;

/**
 * An estimated quantity.
 *
 * @param margin half the width of its 95% interval
 */
public record Measure(double value, double margin) {
  /** The margin, in standard errors. */
  public static final double STANDARD_ERRORS = 2;

  public double lowest() {
    return value - margin;
  }

  public double highest() {
    return value + margin;
  }
}
