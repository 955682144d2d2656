package org.sensorsieve.core.model;

import java.util.List;

/**
 * All that is learnt from healthy data.
 *
 * @param sensors the names; a window given to the pipeline has these channels in this order
 * @param scales for each sensor, the unit of its channel in the zones' systems
 * @param rate samples a second
 * @param frame the samples that one spectrum spans
 */
public record Model(
    List<String> sensors,
    List<Double> scales,
    double rate,
    int frame,
    List<Zone> zones,
    TrainingReport report) {
  public Model {
    sensors = List.copyOf(sensors);
    scales = List.copyOf(scales);
    zones = List.copyOf(zones);
  }

  public ModelKind kind() {
    return ModelKind.VIBRATION;
  }

  /** The samples in a window, unless the user says otherwise. Longer windows work too. */
  public int window() {
    return 4 * frame;
  }

  /** The fewest samples that can be judged. */
  public int shortestWindow() {
    return 2 * frame;
  }

  public Model with(TrainingReport changed) {
    return new Model(sensors, scales, rate, frame, zones, changed);
  }
}
