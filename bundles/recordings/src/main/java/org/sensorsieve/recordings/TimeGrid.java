package org.sensorsieve.recordings;

/** Follows the times of a stream of samples through jitter and clock drift, and finds its gaps. */
final class TimeGrid {
  private final Cadence cadence;
  private final double gain;
  private double origin = Double.NaN;
  private double expected;
  private long settled;

  TimeGrid(Cadence cadence) {
    this.cadence = cadence;
    gain = 0.05 / Math.max(1, cadence.slack() * cadence.slack());
  }

  /** The samples that are missing before the one at this time; negative if it comes too early. */
  long skipped(double seconds) {
    if (Double.isNaN(origin)) {
      origin = seconds;
    }
    double late = (seconds - origin) * cadence.rate() - expected;
    long skipped = Math.abs(late) <= cadence.slack() ? 0 : Math.round(late);
    if (skipped != 0 && cadence.slack() > 1) {
      settled = 0;
    }
    // Average at first, then follow slowly: one stray time must not move the grid.
    expected += 1.0 + skipped + (late - skipped) * Math.max(gain, 1.0 / ++settled);
    return skipped;
  }
}
