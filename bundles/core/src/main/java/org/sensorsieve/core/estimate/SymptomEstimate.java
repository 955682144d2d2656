package org.sensorsieve.core.estimate;

/**
 * The estimate of one symptom of a sensor, or of a set that shares it, where the others are right.
 *
 * @param noise the standard deviation of the value's error that averages out
 * @param lasting that of the error that does not: the model's own, and the variation between days
 * @param unit what the value goes with: the prediction for a bias, the healthy variance for an
 *     added one, the height for a crest
 * @param windows the effective number of windows behind it
 */
public record SymptomEstimate(
    double value, double noise, double lasting, double unit, double windows) {
  /** Of one window. */
  public static SymptomEstimate of(double value, double noise, double lasting, double unit) {
    return new SymptomEstimate(value, noise, lasting, unit, 1);
  }

  /**
   * Of an added variance, from the log of a power over the healthy one and the errors of that log.
   * Variances add up over windows, loud and quiet; the errors are those that keep the limit where
   * the log has it.
   */
  public static SymptomEstimate ofExcess(
      double logExcess, double noise, double lasting, double healthy, double limit) {
    // Single precision must hold the information.
    double unit = Math.max(healthy, 1e-16);
    double ofAll = unit * Math.expm1(limit * Math.hypot(noise, lasting)) / limit;
    double ofLasting = unit * Math.expm1(limit * lasting) / limit;
    return of(
        unit * Math.expm1(Math.min(logExcess, 50)),
        Math.sqrt(ofAll * ofAll - ofLasting * ofLasting),
        ofLasting,
        unit);
  }

  /** The standard error. */
  public double error() {
    return Math.sqrt(noise * noise + lasting * lasting);
  }

  /** The standard errors by which the value shows a fault; 0 if it shows none. */
  public double significance(Symptom symptom) {
    return Math.max(0, symptom.relative() ? Math.abs(value) : value) / error();
  }

  /** Its weight among the estimates of other windows. */
  public double weight() {
    return windows / (lasting * lasting);
  }

  public SymptomEstimate withValue(double changed) {
    return new SymptomEstimate(changed, noise, lasting, unit, windows);
  }
}
