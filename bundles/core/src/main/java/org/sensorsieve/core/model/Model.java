package org.sensorsieve.core.model;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.sensorsieve.core.data.ModelKind;

/**
 * All that is learnt from healthy data.
 *
 * @param sensors the names; a window given to the pipeline has these channels in this order
 * @param scales for each sensor, the unit of its channel in the zones' systems
 * @param rate samples a second
 * @param frame the samples that one spectrum spans; for slow tags, a quarter of a window
 * @param zones in the condition that was commissioned
 * @param added the same zones in each condition that was since declared normal too
 * @param units for each sensor, its unit or empty text
 * @param others the models of the further groups of tags, each with its own rate, kind and sensors,
 *     and with no others of its own. Engines judge and extend one group, and pass these over
 * @param traits of slow tags, which are angles and which are statistics of another
 */
public record Model(
    List<String> sensors,
    List<Double> scales,
    double rate,
    int frame,
    List<Zone> zones,
    List<List<Zone>> added,
    TrainingReport report,
    ModelKind kind,
    List<String> units,
    List<Model> others,
    Traits traits) {
  public Model {
    sensors = List.copyOf(sensors);
    scales = List.copyOf(scales);
    zones = List.copyOf(zones);
    added = added.stream().map(List::copyOf).toList();
    units = units.isEmpty() ? Collections.nCopies(sensors.size(), "") : List.copyOf(units);
    others = List.copyOf(others);
  }

  /** With plain sensors only. */
  public Model(
      List<String> sensors,
      List<Double> scales,
      double rate,
      int frame,
      List<Zone> zones,
      List<List<Zone>> added,
      TrainingReport report,
      ModelKind kind,
      List<String> units,
      List<Model> others) {
    this(sensors, scales, rate, frame, zones, added, report, kind, units, others, Traits.NONE);
  }

  /** A model of vibration in one condition. */
  public Model(
      List<String> sensors,
      List<Double> scales,
      double rate,
      int frame,
      List<Zone> zones,
      TrainingReport report) {
    this(
        sensors,
        scales,
        rate,
        frame,
        zones,
        List.of(),
        report,
        ModelKind.VIBRATION,
        List.of(),
        List.of());
  }

  /** The zones of each condition, the commissioned one first. */
  public List<List<Zone>> conditions() {
    return Stream.concat(Stream.of(zones), added.stream()).toList();
  }

  /** Each group of tags as a model by itself, this one first. */
  public List<Model> groups() {
    return Stream.concat(Stream.of(withOthers(List.of())), others.stream()).toList();
  }

  /** One model of these groups, of which there is at least one. */
  public static Model of(List<Model> groups) {
    return groups.get(0).withOthers(groups.subList(1, groups.size()));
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
    return new Model(
        sensors, scales, rate, frame, zones, added, changed, kind, units, others, traits);
  }

  /** With the zones of the commissioned condition replaced. */
  public Model with(List<Zone> changed) {
    return new Model(
        sensors, scales, rate, frame, changed, added, report, kind, units, others, traits);
  }

  public Model withUnits(List<String> changed) {
    return new Model(
        sensors, scales, rate, frame, zones, added, report, kind, changed, others, traits);
  }

  /** With one more condition. */
  public Model adding(List<Zone> condition) {
    return new Model(
        sensors,
        scales,
        rate,
        frame,
        zones,
        Stream.concat(added.stream(), Stream.of(condition)).toList(),
        report,
        kind,
        units,
        others,
        traits);
  }

  /** The same sensors in one condition of these zones, whose data is over these scales. */
  public Model withZones(List<Zone> only, List<Double> over) {
    return new Model(
        sensors, over, rate, frame, only, List.of(), report, kind, units, List.of(), traits);
  }

  private Model withOthers(List<Model> changed) {
    return changed.equals(others)
        ? this
        : new Model(
            sensors, scales, rate, frame, zones, added, report, kind, units, changed, traits);
  }
}
