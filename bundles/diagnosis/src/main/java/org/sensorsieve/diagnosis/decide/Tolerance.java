package org.sensorsieve.diagnosis.decide;

import java.util.function.IntToDoubleFunction;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;

/**
 * What is no fault, however clearly it shows.
 *
 * @param gain the share by which a gain may be off
 * @param bias by channel, in sigma
 */
public record Tolerance(double gain, IntToDoubleFunction bias) {
  /**
   * Whether the 95% interval reaches into a share of it. A set is held to its strictest member.
   * Loads move whole spans against each other, so a set's gain must clear it by the limit. That
   * error is alike in neighbours and does not average out, so no set is surer of it than a pair.
   */
  boolean covers(
      Suspect suspect, Symptom symptom, SymptomEstimate estimate, double share, double limit) {
    double errors =
        suspect.shared() && symptom == Symptom.GAIN
            ? share * limit * Math.sqrt(suspect.members().size() / 2.0)
            : Measure.STANDARD_ERRORS;
    double certain = Math.max(0, Math.abs(estimate.value()) - errors * estimate.error());
    return switch (symptom) {
      case GAIN -> Math.abs(Math.expm1(Math.copySign(certain, estimate.value()))) <= share * gain;
      case SLOPE, SCALE, RESPONSE -> certain <= share * gain;
      case LAG -> certain <= share * PipelineOptions.LAG_TOLERANCE;
      case BIAS ->
          suspect.members().stream().allMatch(c -> certain <= share * bias.applyAsDouble(c));
      default -> false;
    };
  }
}
