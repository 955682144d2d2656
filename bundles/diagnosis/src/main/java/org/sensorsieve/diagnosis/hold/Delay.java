package org.sensorsieve.diagnosis.hold;

import org.sensorsieve.core.engine.PipelineOptions;

/**
 * On-delay and off-delay, counted in windows.
 *
 * @param bad the faulty windows that count towards raising
 * @param good the healthy windows in a row
 */
public record Delay(int bad, int good, boolean raised) {
  public static final Delay CLEAR = new Delay(0, 0, false);
  public static final Delay RAISED = new Delay(1, 0, true);

  /**
   * One good window does not restart the on-delay, or a fault that comes and goes would never be
   * raised.
   */
  private static final int GOOD_TO_RESTART = 2;

  public Delay add(boolean wrong, PipelineOptions options) {
    if (wrong) {
      int count = Math.min(options.onDelay(), bad + 1);
      return new Delay(count, 0, raised || count == options.onDelay());
    }
    return bad == 0 || good + 1 >= (raised ? options.offDelay() : GOOD_TO_RESTART)
        ? CLEAR
        : new Delay(bad, good + 1, raised);
  }

  /** Whether anything bad is remembered. */
  public boolean pending() {
    return bad > 0;
  }
}
