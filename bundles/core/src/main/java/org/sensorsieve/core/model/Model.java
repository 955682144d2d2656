package org.sensorsieve.core.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * All that is learnt from healthy data.
 *
 * @param sensors the names; a window given to the pipeline has these channels in this order
 * @param scales for each sensor, the unit of its channel in the zones' systems
 * @param rate samples a second
 * @param frame the samples that one spectrum spans
 * @param zones in the condition that was commissioned
 * @param added the same zones in each condition that was since declared normal too
 */
public record Model(
    List<String> sensors,
    List<Double> scales,
    double rate,
    int frame,
    List<Zone> zones,
    List<List<Zone>> added,
    TrainingReport report) {
  public Model {
    sensors = List.copyOf(sensors);
    scales = List.copyOf(scales);
    zones = List.copyOf(zones);
    added = added.stream().map(List::copyOf).toList();
  }

  /** A model of one condition. */
  public Model(
      List<String> sensors,
      List<Double> scales,
      double rate,
      int frame,
      List<Zone> zones,
      TrainingReport report) {
    this(sensors, scales, rate, frame, zones, List.of(), report);
  }

  /** The zones of each condition, the commissioned one first. */
  public List<List<Zone>> conditions() {
    return Stream.concat(Stream.of(zones), added.stream()).toList();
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
    return new Model(sensors, scales, rate, frame, zones, added, changed);
  }
}
