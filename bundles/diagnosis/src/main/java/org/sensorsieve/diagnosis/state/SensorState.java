package org.sensorsieve.diagnosis.state;

import java.util.Optional;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.diagnosis.hold.Hold;
import org.sensorsieve.diagnosis.screen.Level;
import org.sensorsieve.diagnosis.weigh.History;
import org.sensorsieve.diagnosis.weigh.Rebaselining;

/**
 * All that one sensor carries from a window to the next.
 *
 * @param aside whether the evidence on it is above the limit, so that it witnesses no other
 * @param fault the kind that the last round with a verdict on it found
 */
public record SensorState(
    Level level,
    History history,
    Rebaselining rebaselining,
    boolean aside,
    Optional<FaultKind> fault,
    Hold hold) {
  /**
   * Before any window, with the level that is normal for it; NaN takes that of the first window.
   */
  public static SensorState fresh(double level, Rebaselining rebaselining) {
    return new SensorState(
        Level.at(level), History.EMPTY, rebaselining, false, Optional.empty(), Hold.CLEAR);
  }

  /** Whether it is tested against trusted sensors without being one. */
  public boolean apart() {
    return aside || rebaselining.learning() || rebaselining.baseline().noisier();
  }

  public SensorState with(Level changed) {
    return new SensorState(changed, history, rebaselining, aside, fault, hold);
  }

  public SensorState with(Hold changed, Optional<FaultKind> kind) {
    return new SensorState(level, history, rebaselining, aside, kind, changed);
  }

  public SensorState with(History evidence, Rebaselining learnt, boolean accused) {
    return new SensorState(level, evidence, learnt, accused, fault, hold);
  }
}
