package org.sensorsieve.core.model;

import java.util.List;

/**
 * What an engineer checks after training.
 *
 * @param samples the samples of each sensor that were learnt from
 * @param sensors one entry for each sensor of the model, in its order
 * @param leftOut channels of the recordings that are not in the model
 */
public record TrainingReport(
    long samples,
    List<Mode> modes,
    List<SensorFit> sensors,
    List<LeftOut> leftOut,
    List<String> warnings) {
  public TrainingReport {
    modes = List.copyOf(modes);
    sensors = List.copyOf(sensors);
    leftOut = List.copyOf(leftOut);
    warnings = List.copyOf(warnings);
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
}
