package org.sensorsieve.core.engine;

/**
 * An estimated quantity.
 *
 * @param margin half the width of its 95% interval
 */
public record Measure(double value, double margin) {
  public double lowest() {
    return value - margin;
  }

  public double highest() {
    return value + margin;
  }
}
