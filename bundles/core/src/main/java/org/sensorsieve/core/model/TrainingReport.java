package org.sensorsieve.core.model;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.api.verdict.FaultKind;

/**
 * What an engineer checks after training.
 *
 * @param samples the samples of each sensor that were learnt from
 * @param sensors one entry for each sensor of the model, in its order
 * @param leftOut channels of the recordings that are not in the model
 * @param badSpans the times at which a sensor was found wrong, and was not learnt from
 */
public record TrainingReport(
    long samples,
    List<Mode> modes,
    List<SensorFit> sensors,
    List<LeftOut> leftOut,
    List<String> warnings,
    List<BadSpan> badSpans) {
  private static final String DOUBTED = " may already be faulty in the training data: ";

  public TrainingReport {
    modes = List.copyOf(modes);
    sensors = List.copyOf(sensors);
    leftOut = List.copyOf(leftOut);
    warnings = List.copyOf(warnings);
    badSpans = List.copyOf(badSpans);
  }

  /** Of data in which nothing was found wrong. */
  public TrainingReport(
      long samples,
      List<Mode> modes,
      List<SensorFit> sensors,
      List<LeftOut> leftOut,
      List<String> warnings) {
    this(samples, modes, sensors, leftOut, warnings, List.of());
  }

  /** The warning on a sensor that stands apart for too much of the data to be left out. */
  public static String doubt(String sensor, String sign) {
    return sensor
        + DOUBTED
        + sign
        + ". The model takes this as normal; if it is not, train on other data or without this sensor.";
  }

  /** That warning, if there is one on a sensor. */
  public Optional<String> doubtOn(String sensor) {
    return warnings.stream().filter(warning -> warning.startsWith(sensor + DOUBTED)).findFirst();
  }

  public TrainingReport withLeftOut(List<LeftOut> changed) {
    return new TrainingReport(samples, modes, sensors, changed, warnings, badSpans);
  }

  public TrainingReport withBadSpans(List<BadSpan> changed) {
    return new TrainingReport(samples, modes, sensors, leftOut, warnings, changed);
  }

  /**
   * A mode of vibration.
   *
   * @param frequency in Hz
   * @param damping as a share of critical
   * @param share of the zone's signal variance
   */
  public record Mode(int zone, double frequency, double damping, double share) {}

  /**
   * How well a sensor is covered. A smallest fault that is infinite cannot be seen at any size
   * tried.
   *
   * @param fit the share of its held-out variance that the other sensors explain
   * @param smallestGain the smallest relative loss of gain expected to be seen, such as 0.1
   * @param smallestNoise the smallest added noise, as RMS over the signal's
   * @param smallestDrift the smallest drift, as peak over the signal's RMS; of a slow sensor, the
   *     smallest bias in sigma
   * @param redundant whether the others say enough about it to check more than its level
   */
  public record SensorFit(
      String sensor,
      double fit,
      double smallestGain,
      double smallestNoise,
      double smallestDrift,
      boolean redundant) {}

  /** A channel that training could not use, and why. */
  public record LeftOut(String sensor, String reason) {}

  /**
   * A time at which a sensor of the training data was wrong.
   *
   * @param from as the recording's windows have it, so from 1970 if it tells no date
   */
  public record BadSpan(
      String sensor, String recording, Instant from, Instant to, FaultKind kind, String reason) {}
}
