package org.sensorsieve.diagnosis.weigh;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Sensitivity;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;

/**
 * Learns how a replaced sensor differs from the old one. Its sign and rough gain come first, since
 * its noise can only be measured once they are corrected. The evidence on it must be forgotten
 * whenever its baseline changes.
 *
 * @param remaining the windows still to be seen; 0 once the baseline stands
 */
public record Rebaselining(Baseline baseline, int remaining) {
  public static final Rebaselining NONE = new Rebaselining(Baseline.TRAINED, 0);

  private static final int WINDOWS = 8;
  private static final int ROUGH_WINDOWS = 2;

  /**
   * A sensor is not fit for service if its noise has this share of the signal's variance, or a slow
   * one if it follows no more than this share of the motion.
   */
  private static final double UNFIT = 0.25;

  public static Rebaselining begin() {
    return new Rebaselining(Baseline.TRAINED, WINDOWS);
  }

  public boolean learning() {
    return remaining > 0;
  }

  /** After a window in which the sensor, under the present baseline, met the trusted ones. */
  public Rebaselining next(EvidenceHistory history, int channel, Member member, double limit) {
    Function<Symptom, Optional<SymptomEstimate>> whole =
        symptom -> new Trace(history, symptom, channel).whole();
    // What is half as clear as a fault is taken in, or it would be flagged before long.
    Function<Symptom, Optional<SymptomEstimate>> notable =
        symptom -> whole.apply(symptom).filter(r -> 2 * r.significance(symptom) > limit);
    ToDoubleFunction<Symptom> added =
        symptom -> notable.apply(symptom).map(r -> r.unit() + r.value()).orElse(0.0);
    Optional<SymptomEstimate> bias = whole.apply(Symptom.BIAS);
    if (remaining > 1 && (bias.isPresent() || remaining != WINDOWS - ROUGH_WINDOWS + 1)) {
      return new Rebaselining(baseline, remaining - 1);
    } else if (bias.isPresent()) {
      double slope = notable.apply(Symptom.SLOPE).map(SymptomEstimate::value).orElse(0.0);
      // Another gain also shows as roughness, so that is no noise then.
      double noise = slope == 0 ? added.applyAsDouble(Symptom.NOISE) : 0;
      return !member.witnessed() || Math.abs(1 + slope) < UNFIT || noise > UNFIT
          ? NONE
          : new Rebaselining(
              new Baseline(1 + slope, noise, 0, bias.get().value() - slope * bias.get().unit()), 0);
    }
    Optional<SymptomEstimate> gain = whole.apply(Symptom.GAIN).filter(Sensitivity::tellsGain);
    double sign =
        new Trace(history, Symptom.FLIP, channel)
                .clearest()
                .filter(s -> 2 * s.estimate().significance(Symptom.FLIP) > limit)
                .isPresent()
            ? -1
            : 1;
    double factor = sign * baseline.gain() * Math.exp(gain.map(SymptomEstimate::value).orElse(0.0));
    if (remaining > 1) {
      return new Rebaselining(new Baseline(factor, 0, 0, 0), remaining - 1);
    }
    double noise = added.applyAsDouble(Symptom.NOISE);
    return member.witnessed() && (gain.isEmpty() || noise > UNFIT * gain.get().unit())
        ? NONE
        : new Rebaselining(new Baseline(factor, noise, added.applyAsDouble(Symptom.DRIFT), 0), 0);
  }
}
