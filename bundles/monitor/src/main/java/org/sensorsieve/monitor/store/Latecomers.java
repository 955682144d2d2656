package org.sensorsieve.monitor.store;

import java.util.BitSet;
import org.sensorsieve.core.data.Window;

/** Tells when a collection should begin again, because a sensor has only just begun to report. */
final class Latecomers {
  /** Training leaves out a sensor that lacks not much more than this share of the rows. */
  private static final double LATE = 0.25;

  private final BitSet heard = new BitSet();
  private long givenUp;

  /** Of a collection whose beginning was not seen. */
  void assumeAll(int sensors) {
    heard.set(0, sensors);
  }

  /**
   * The row of these from which to begin again, or -1. No more than one collection's worth is given
   * up in all, so sensors that come one by one cannot hold it up for ever.
   *
   * @param before the rows collected so far
   */
  int restartAt(Window rows, long before, long needed) {
    int latest = -1;
    for (int s = heard.nextClearBit(0); s < rows.sensors(); s = heard.nextClearBit(s + 1)) {
      for (int t = 0; t < rows.length() && !heard.get(s); t++) {
        if (Double.isFinite(rows.value(s, t))) {
          heard.set(s);
          latest = Math.max(latest, t);
        }
      }
    }
    long missed = before + latest;
    if (latest < 0 || missed <= LATE * needed || givenUp + missed >= needed) {
      return -1;
    }
    givenUp += missed;
    return latest;
  }
}
