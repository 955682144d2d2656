package org.sensorsieve.diagnosis;

/**
 * On-delay and off-delay, counted in windows. One good window between bad ones does not restart the
 * on-delay, or a fault that comes and goes would never be raised.
 */
final class Delay {
  private final int on;
  private final int off;
  private int bad;
  private int good;
  private boolean raised;

  Delay(int on, int off) {
    this.on = on;
    this.off = off;
  }

  void add(boolean wrong) {
    if (wrong) {
      good = 0;
      bad = Math.min(on, bad + 1);
      raised |= bad == on;
    } else {
      good = Math.min(good + 1, off + 1);
      if (good >= (raised ? off : 2)) {
        bad = 0;
        raised = false;
      }
    }
  }

  void raise() {
    bad = on;
    good = 0;
    raised = true;
  }

  boolean raised() {
    return raised;
  }

  /** Whether anything bad is remembered. */
  boolean pending() {
    return bad > 0;
  }
}
