package org.sensorsieve.lab.bridge;

import java.util.Optional;

/** What the day does to a bridge; see {@link Bridge.Builder} for the units. */
record Conditions(
    double excitationRange,
    double wander,
    double cycle,
    double noise,
    double traffic,
    double noiseRange,
    double frost,
    Optional<Year> year) {

  /** The weather after so many seconds of data. */
  Weather at(double seconds) {
    return year.map(y -> y.at(seconds))
        .orElseGet(() -> new Weather(level(seconds), level(seconds), 1, detuning(seconds), frost));
  }

  /** The factor on all forces: 1 at first, then an uneven swing through the whole range. */
  private double level(double seconds) {
    double phase = 2 * Math.PI * seconds / cycle;
    double swing = Math.sin(phase + 0.6 * Math.sin(7 * phase) + 0.2 * Math.sin(23 * phase));
    return Math.pow(excitationRange, swing / 2);
  }

  /** The relative change of frequency with temperature, out of step with the level. */
  private double detuning(double seconds) {
    double phase = 2 * Math.PI * seconds / cycle;
    return wander * Math.sin(2 * phase + 0.3 * Math.sin(5 * phase));
  }
}
