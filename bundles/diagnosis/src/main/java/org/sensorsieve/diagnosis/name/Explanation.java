package org.sensorsieve.diagnosis.name;

import java.time.Instant;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.estimate.Symptom;

/**
 * A finding in the operator's terms.
 *
 * @param symptom the one that names it
 * @param creeps whether it grows, so that more evidence dates it better
 * @param band where it shows best
 */
public record Explanation(Symptom symptom, Fault fault, boolean creeps, String reason, Band band) {
  /** Damage changes a mode's shape near a sensor by less than this log of gain. */
  private static final double BEYOND_DAMAGE = 0.25;

  /** Whether no change in the structure or the process could look like this. */
  public boolean sensorOnly() {
    return switch (fault.kind()) {
      case SPIKE, NOISE, FLIP, STUCK, DROPOUT -> true;
      case GAIN -> !symptom.ofLevels() && Math.abs(Math.log(fault.size())) > BEYOND_DAMAGE;
      case LAG -> Math.abs(fault.size()) > 1;
      default -> false;
    };
  }

  public Explanation since(Instant onset) {
    return new Explanation(
        symptom, new Fault(fault.kind(), fault.size(), onset), creeps, reason, band);
  }
}
