package org.sensorsieve.core.engine;

import java.util.List;
import java.util.Optional;

/**
 * How the structure stands against the model, apart from any sensor.
 *
 * @param modes those that recent windows showed
 * @param followed the change that all modes share and that is followed as weather, as a share of
 *     their frequency; of several zones, the largest
 * @param bound the largest change that is followed without the model's alarm
 * @param note one sentence on what is followed, present while there is a change worth telling; it
 *     is the same text from round to round until the change passes another step, so that each new
 *     one can be journalled
 */
public record Structure(List<Mode> modes, double followed, double bound, Optional<String> note) {
  /** Before any mode was measured. */
  public static final Structure UNMEASURED = new Structure(List.of(), 0, 0, Optional.empty());

  public Structure {
    modes = List.copyOf(modes);
  }

  /**
   * One mode, in Hz.
   *
   * @param commissioned its frequency in training, which with the zone identifies it
   */
  public record Mode(int zone, double commissioned, double frequency) {}
}
