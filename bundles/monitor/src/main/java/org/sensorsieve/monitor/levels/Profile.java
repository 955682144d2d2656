package org.sensorsieve.monitor.levels;

import java.util.Arrays;
import java.util.Optional;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.sort.Nature;

/**
 * What a tag's recent values show of it.
 *
 * @param cadence empty while it has sent too few
 * @param stepwise what it is if its changes are rare events, as they are beside much faster tags
 * @param moves whether it has ever been seen to change
 * @param stamps how many values this rests on
 */
record Profile(
    Optional<Cadence> cadence, Nature nature, Nature stepwise, boolean moves, int stamps) {
  /** Enough to tell a count in fractions from a warming sensor, and quick to sort. */
  static final int RECENT = 1024;

  /** On a grid so much finer than its usual step, a setting shows as held. */
  private static final int FINER = 8;

  static Profile of(Series series) {
    long[] times = series.goodTimes(RECENT);
    double[] values = series.goodValues(RECENT);
    double[] all = series.goodValues(series.size());
    boolean moves = Arrays.stream(all).anyMatch(value -> value != all[0]);
    Optional<Cadence> cadence = Cadence.of(times, values);
    if (cadence.isEmpty()) {
      return new Profile(cadence, Nature.CONSTANT, Nature.CONSTANT, moves, times.length);
    }
    Cadence own = cadence.get();
    Nature nature = Nature.of(times, values, own);
    Nature stepwise =
        nature.sensor() && own.onChange()
            ? Nature.of(
                times, values, new Cadence(Math.max(1, own.step() / FINER), own.phase(), true))
            : nature;
    return new Profile(cadence, nature, stepwise, moves, times.length);
  }

  /** Of a tag that has a cadence. */
  long step() {
    return cadence.orElseThrow().step();
  }

  boolean onChange() {
    return cadence.filter(Cadence::onChange).isPresent();
  }
}
