package org.sensorsieve.diagnosis.state;

import java.util.Optional;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.diagnosis.hold.Hold;
import org.sensorsieve.diagnosis.screen.Level;
import org.sensorsieve.diagnosis.weigh.Rebaselining;

/**
 * All that one sensor carries from a window to the next.
 *
 * @param aside whether it has a fault that cannot be undone, so that it witnesses no other
 * @param witnessed whether others could check it when it last met them
 * @param fault the kind that the last round with a verdict on it found
 */
public record SensorState(
    Level level,
    Rebaselining rebaselining,
    boolean aside,
    boolean witnessed,
    Optional<FaultKind> fault,
    Hold hold) {
  /**
   * Before any window, with the level that is normal for it; NaN takes that of the first window.
   */
  public static SensorState fresh(double level, Rebaselining rebaselining) {
    return new SensorState(
        Level.at(level), rebaselining, false, true, Optional.empty(), Hold.CLEAR);
  }

  /** Whether it is tested against trusted sensors without being one. */
  public boolean apart() {
    return aside || rebaselining.learning() || rebaselining.baseline().noisier();
  }

  public SensorState with(Level changed) {
    return new SensorState(changed, rebaselining, aside, witnessed, fault, hold);
  }

  public SensorState with(Hold changed, Optional<FaultKind> kind) {
    return new SensorState(level, rebaselining, aside, witnessed, kind, changed);
  }

  public SensorState with(Rebaselining learnt, boolean accused, boolean checked) {
    return new SensorState(level, learnt, accused, checked, fault, hold);
  }
}
