package org.sensorsieve.core.engine;

/**
 * The evidence on one symptom of one sensor, from one window or added up over several. All fields
 * but the weight are weighted means over the windows. Powers are variances in units of the sensor's
 * scale, so readings of loud and quiet days compare.
 *
 * @param weight how much it counts beside other windows
 * @param noise the standard deviation of the value's error that averages out
 * @param lasting that of the error that does not: the model's own, and the variation between days
 * @param slack the part of the value that a loss of coherence could explain without any fault
 * @param power the variance that the fault would account for
 * @param unit what the value is relative to: the healthy power, or for a crest its height
 * @param scatter the variance of the value between the windows
 * @param concentration one over the effective number of windows
 */
public record Reading(
    double weight,
    double value,
    double noise,
    double lasting,
    double slack,
    double power,
    double unit,
    double scatter,
    double concentration) {

  /** Of one window. */
  public static Reading of(
      double weight, double value, double noise, double lasting, double power, double unit) {
    return new Reading(weight, value, noise, lasting, 0, power, unit, 0, 1);
  }

  public Reading withSlack(double changed) {
    return new Reading(weight, value, noise, lasting, changed, power, unit, scatter, concentration);
  }

  /** With errors that are larger by a factor. */
  public Reading widened(double factor) {
    return new Reading(
        weight / (factor * factor),
        value,
        noise * factor,
        lasting * factor,
        slack,
        power,
        unit,
        scatter,
        concentration);
  }

  /** The evidence of both, which must be of different data. */
  public Reading plus(Reading other) {
    double a = weight / (weight + other.weight);
    double b = other.weight / (weight + other.weight);
    double apart = value - other.value;
    return new Reading(
        weight + other.weight,
        a * value + b * other.value,
        Math.sqrt(a * a * noise * noise + b * b * other.noise * other.noise),
        a * lasting + b * other.lasting,
        a * slack + b * other.slack,
        a * power + b * other.power,
        a * unit + b * other.unit,
        a * scatter + b * other.scatter + a * b * apart * apart,
        a * a * concentration + b * b * other.concentration);
  }

  /**
   * The standard error. Windows that disagree widen it, so that one odd window among many cannot
   * carry a verdict; and no length of data takes it below the lasting error.
   */
  public double error() {
    return Math.sqrt(Math.max(noise * noise, scatter * concentration) + lasting * lasting);
  }

  /** The standard errors by which the value shows a fault; 0 if it shows none. */
  public double significance(Symptom symptom) {
    double size = symptom.twoSided() ? Math.abs(value) : value;
    return Math.max(0, size - Math.max(0, slack) - symptom.negligible()) / error();
  }

  /** The value that a fault would show in other data if it were still there. */
  public double expectedIn(Reading other, Symptom symptom) {
    return switch (symptom) {
      case NOISE, DRIFT -> Math.max(0, value + Math.log(unit / other.unit));
      case CREST -> other.unit >= unit ? value : 0;
      default -> value;
    };
  }

  /** The smallest value of a fault that would pass a limit on top of this evidence's errors. */
  public double reach(double limit) {
    return limit * error() + Math.max(0, slack);
  }
}
