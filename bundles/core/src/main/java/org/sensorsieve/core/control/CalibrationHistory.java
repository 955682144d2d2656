package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.List;
import org.sensorsieve.core.engine.Measure;

/**
 * One sensor's gain, lag and bias against the others over time, oldest first.
 *
 * @param lag in seconds
 * @param bias of a slow sensor, in its own unit
 * @param replacements when it was replaced or recalibrated: later points are against a new baseline
 */
public record CalibrationHistory(
    List<Point> gain, List<Point> lag, List<Point> bias, List<Instant> replacements) {
  /** Of a sensor that was never measured. */
  public static final CalibrationHistory NONE =
      new CalibrationHistory(List.of(), List.of(), List.of(), List.of());

  public CalibrationHistory {
    gain = List.copyOf(gain);
    lag = List.copyOf(lag);
    bias = List.copyOf(bias);
    replacements = List.copyOf(replacements);
  }

  /** An estimate as it stood at one time. */
  public record Point(Instant time, Measure measure) {}
}
