package org.sensorsieve.lab.evaluate;

/** So many of so many. The share and its bounds are NaN when there was nothing to count. */
public record Rate(long count, long total) {
  static final Rate NOTHING = new Rate(0, 0);

  private static final double Z = 1.959964;

  /** One case, which counts or not. */
  static Rate of(boolean counts) {
    return new Rate(counts ? 1 : 0, 1);
  }

  Rate plus(Rate other) {
    return new Rate(count + other.count, total + other.total);
  }

  public double share() {
    return (double) count / total;
  }

  /** The lower end of Wilson's 95% interval. */
  public double low() {
    return total > 0 && count == 0 ? 0 : bound(-1);
  }

  /** The upper end of Wilson's 95% interval. */
  public double high() {
    return total > 0 && count == total ? 1 : bound(1);
  }

  private double bound(int side) {
    double spread = Z * Math.sqrt(count * (1 - share()) + Z * Z / 4);
    return (count + Z * Z / 2 + side * spread) / (total + Z * Z);
  }
}
