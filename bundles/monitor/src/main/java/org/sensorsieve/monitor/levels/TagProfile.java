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
 * @param even whether its values come evenly, and keep to the rows of its cadence
 * @param stamps how many values this rests on
 */
record TagProfile(
    Optional<Cadence> cadence,
    Nature nature,
    Nature stepwise,
    boolean moves,
    boolean even,
    int stamps) {
  /** Enough to tell a count in fractions from a warming sensor, and quick to sort. */
  static final int RECENT = 1024;

  /** On a grid so much finer than its usual step, a setting shows as held. */
  private static final int FINER = 8;

  static TagProfile of(Series series) {
    long[] times = series.goodTimes(RECENT);
    double[] values = series.goodValues(RECENT);
    double[] all = series.goodValues(series.size());
    boolean moves = Arrays.stream(all).anyMatch(value -> value != all[0]);
    Optional<Cadence> cadence = Cadence.of(times, values);
    if (cadence.isEmpty()) {
      return new TagProfile(cadence, Nature.CONSTANT, Nature.CONSTANT, moves, false, times.length);
    }
    Cadence own = cadence.get();
    Nature nature = Nature.of(times, values, own);
    Nature stepwise =
        nature.sensor() && own.onChange()
            ? Nature.of(
                times, values, new Cadence(Math.max(1, own.step() / FINER), own.phase(), true))
            : nature;
    // A polling loop that runs a little slow is even too, but leaves a row out now and then.
    long slipping =
        Arrays.stream(times)
            .map(time -> Math.floorMod(time - own.phase() + own.step() / 4, own.step()))
            .filter(place -> place > own.step() / 2)
            .count();
    boolean even = own.isEven(times) && slipping <= 2 + times.length / 100;
    return new TagProfile(cadence, nature, stepwise, moves, even, times.length);
  }

  /** Of a tag that has a cadence. */
  long step() {
    return cadence.orElseThrow().step();
  }

  boolean onChange() {
    return cadence.filter(Cadence::onChange).isPresent();
  }
}
