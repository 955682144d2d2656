package org.sensorsieve.diagnosis.weigh;

import java.time.Instant;
import java.util.Map;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

/**
 * What all the evidence says of a sensor now.
 *
 * @param symptoms each over the time scale at which it is clearest
 * @param onsets for those that are added up, the likeliest start
 * @param limit the standard errors beyond which a symptom is a fault
 */
public record Finding(Symptoms symptoms, Map<Symptom, Instant> onsets, double limit) {
  public Finding {
    onsets = Map.copyOf(onsets);
  }

  /** The clearest symptom over the limit: above 1 is a fault. */
  public double score() {
    return symptoms.significance(symptoms.clearest()) / limit;
  }
}
