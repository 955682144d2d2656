package org.sensorsieve.opcua.clock;

import java.util.ArrayDeque;
import java.util.Deque;
import org.sensorsieve.core.align.Rates;

/**
 * Turns measured sampling periods into the ones that were most likely configured, so that the tags
 * of a server agree with each other, and each session with the last. In nanoseconds.
 */
public final class Periods {
  private static final double SECOND = 1e9;
  private static final int MOST_REMEMBERED = 8;

  private final Deque<Long> adopted = new ArrayDeque<>();

  /** A period in use, or else the roundest as a period or as a rate, within the error. */
  long nearest(double measured, double error) {
    for (long period : adopted) {
      if (Math.abs(period - measured) <= error) {
        return period;
      }
    }
    long period =
        Math.max(1, Math.round(SECOND / Rates.roundest(SECOND / measured, error / measured)));
    adopted.addFirst(period);
    if (adopted.size() > MOST_REMEMBERED) {
      adopted.removeLast();
    }
    return period;
  }
}
