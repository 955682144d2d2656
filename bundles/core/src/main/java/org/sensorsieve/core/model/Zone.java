package org.sensorsieve.core.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Correlated sensors that share one state-space model. A small network is one zone.
 *
 * @param sensors indexes into the model's sensors, in the order of the system's channels
 * @param judged the first so many get their verdict here; the others are borrowed from neighbouring
 *     zones, or are inputs
 * @param inputs the last so many are measured inputs, which join every pool and are never judged
 * @param order the number of states identified
 */
public record Zone(
    List<Integer> sensors,
    int judged,
    int inputs,
    int order,
    StateSpace system,
    List<Fold> folds,
    Calibration calibration) {

  public Zone {
    sensors = List.copyOf(sensors);
    folds = List.copyOf(folds);
  }

  /** With nothing worked out yet. */
  public Zone(
      List<Integer> sensors,
      int judged,
      int inputs,
      int order,
      StateSpace system,
      List<Fold> folds) {
    this(sensors, judged, inputs, order, system, folds, Calibration.NONE);
  }

  /** The calibration must be that of this very system and these folds. */
  public Zone with(Calibration own) {
    return new Zone(sensors, judged, inputs, order, system, folds, own);
  }

  /** All channels but the inputs. */
  public int[] testable() {
    return IntStream.range(0, sensors.size() - inputs).toArray();
  }
}
