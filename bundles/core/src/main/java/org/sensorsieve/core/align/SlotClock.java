package org.sensorsieve.core.align;

/**
 * Gives the samples of one evenly sampled series their slots on a grid, through jitter and drift,
 * in a file as in live data. It tracks the phase at which the stamps fall within their slots, so
 * that each is judged against where the others really fall.
 *
 * <p>A position is a stamp in steps from the grid's origin. Calls must not overlap.
 */
public final class SlotClock {
  /** A sample so many steps from the next slot is jittered, which is likelier than a loss. */
  public static final double JITTER = 0.6;

  /** The share of one stamp's error that moves the phase. Blocks are fewer, so each counts more. */
  private static final double GAIN = 0.04;

  private static final double BLOCK_GAIN = 0.125;

  private double phase;
  private long next;
  private boolean begun;

  /** The stamps that the phase is the mean of. */
  private double weight;

  /** A clock with a phase, or with NaN for the first stamps to tell it. */
  public SlotClock(double phase) {
    this.phase = Double.isNaN(phase) ? 0 : phase;
    weight = Double.isNaN(phase) ? 0 : 1 / GAIN;
  }

  /** Whether it has taken a sample. */
  public boolean begun() {
    return begun;
  }

  /** The slot after the last sample. */
  public long next() {
    return next;
  }

  public double phase() {
    return phase;
  }

  /**
   * The slot of the first of so many samples with one stamp. Blocks abut, or whole ones are lost.
   *
   * @param slack the steps by which the stamp may be off
   */
  public long slot(double position, int count, double slack) {
    double exact = position - phase;
    long due = count == 1 ? next : next + count * Math.round((exact - next) / count);
    return begun && Math.abs(exact - due) <= slack ? due : Math.round(exact);
  }

  /** Takes such samples at a slot. */
  public void take(double position, int count, double slack, long slot) {
    if (count == 1 && slack > 1 && slot != next) {
      // A coarse stamp placed this sample, so the phase is as uncertain as at the start.
      weight = 0;
    }
    // Average at first, then follow slowly: one poor stamp must not move the grid.
    double least = count > 1 ? BLOCK_GAIN : GAIN / Math.max(1, slack * slack);
    phase += (position - phase - slot) * Math.max(least, 1 / ++weight);
    next = slot + count;
    begun = true;
  }

  /** Follows a grid whose origin has moved on by so many steps. */
  public void shift(double steps) {
    phase -= steps;
  }

  /** Moves on by whole slots, which the phase has drifted. */
  public void slip(long slots) {
    phase -= slots;
    next += slots;
  }
}
