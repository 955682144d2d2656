package org.sensorsieve.lab.evaluate;

import java.util.List;
import java.util.Map;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Diagnosis;

/**
 * What the pipeline made of a trial.
 *
 * @param faults what was injected, by sensor index
 * @param errors for each fault that was found and has a virtual sensor, its RMS error over sigma
 */
public record TrialResult(
    Map<Integer, FaultKind> faults, Diagnosis diagnosis, List<Double> errors) {
  public TrialResult {
    errors = List.copyOf(errors);
  }
}
