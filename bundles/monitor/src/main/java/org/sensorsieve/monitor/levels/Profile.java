package org.sensorsieve.monitor.levels;

import java.util.Arrays;
import java.util.Optional;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.sort.Nature;
/**
 * What a tag's recent values show of it.
 *
 * @param cadence empty while it has sent too few
 * @param stepwise what it is if its changes are rare events, as they are beside much faster tags
 * @param moves whether it has ever been seen to change
 * @param stamps how many values this rests on
 */
record Profile(Optional<Cadence> cadence, Nature nature, Nature stepwise, boolean moves, int stamps) {
  /** Enough to tell a count in fractions from a warming sensor, and quick to sort. */
  static final int RECENT = 1024;

  /** On a grid so much finer than its usual step, a setting shows as held. */
  private static final int FINER = 8;

  /** Bounds the rows that a few far-flung stamps would make. */
  private static final int MOST_ROWS = 4 * RECENT;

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
    Nature nature = nature(series, own);
    Nature stepwise = nature.sensor() && own.onChange()
        ? nature(series, new Cadence(Math.max(1, own.step() / FINER), own.phase(), true)) : nature;
    return new Profile(cadence, nature, stepwise, moves, times.length);
  }

  /** Of a tag that has a cadence. */
  long step() {
    return cadence.orElseThrow().step();
  }

  boolean onChange() {
    return cadence.filter(Cadence::onChange).isPresent();
  }

  private static Nature nature(Series series, Cadence cadence) {
    // Not from the very first value, which may be of any age.
    long first = series.time(Math.max(1, series.size() - RECENT));
    long from = Math.max(first, series.last() - Math.min(MOST_ROWS, (series.last() - first) / cadence.step()) * cadence.step());
    LevelGrid grid = new LevelGrid(1, cadence, from);
    series.feed(grid, 0, cadence.step(), series.last());
    int rows = (int) grid.rowsThrough(series.last() + cadence.step() / 2);
    return Nature.of(grid.cut(rows).channel(0), cadence.rate());
  }
}
