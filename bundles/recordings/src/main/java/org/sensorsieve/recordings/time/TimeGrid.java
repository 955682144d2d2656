package org.sensorsieve.recordings.time;

import org.sensorsieve.core.align.SlotClock;

/** A {@link SlotClock} for times in seconds, which a file may have rounded to few digits. */
final class TimeGrid {
  private final SampleBeat cadence;
  private double origin = Double.NaN;
  private final SlotClock clock = new SlotClock(Double.NaN);
  private final Digits digits;

  TimeGrid(SampleBeat cadence) {
    this.cadence = cadence;
    digits = new Digits(cadence.slack());
  }

  /** The samples that are missing before the one at this time; negative if it comes too early. */
  long skipped(double seconds) {
    if (Double.isNaN(origin)) {
      origin = seconds;
    }
    long skipped = offBy(seconds);
    clock.take(position(seconds), 1, slack(seconds), clock.next() + skipped);
    return skipped;
  }

  /** What {@link #skipped} would return, without taking the sample in. */
  long offBy(double seconds) {
    double position = position(seconds);
    // Counting the digits takes time, and few stamps need it.
    boolean inTurn = clock.slot(position, 1, cadence.slack()) == clock.next();
    return inTurn
        ? 0
        : Math.max(-Long.MAX_VALUE / 2, clock.slot(position, 1, slack(seconds))) - clock.next();
  }

  /** The time of the next sample. */
  double due() {
    return origin + (clock.next() + clock.phase()) / cadence.rate();
  }

  private double position(double seconds) {
    return (seconds - origin) * cadence.rate();
  }

  /** The steps by which a time may be off. */
  double slack(double seconds) {
    return digits.slack(seconds, cadence.rate());
  }
}
