package org.sensorsieve.diagnosis.decide;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.diagnosis.weigh.EvidenceHistory;
import org.sensorsieve.diagnosis.weigh.Trace;

/**
 * A fault that is there now.
 *
 * @param history the zone's, with all other suspects free
 * @param shown the symptoms that pass the limit and their tolerance; there is at least one
 */
public record Finding(Suspect suspect, EvidenceHistory history, Map<Symptom, Trace.Since> shown) {
  public Finding {
    shown = Collections.unmodifiableMap(new EnumMap<>(shown));
  }

  public Trace trace(Symptom symptom) {
    return new Trace(history, symptom, suspect.channels());
  }

  /**
   * Whether the newest window bears it out. An added variance stays in the sums through windows too
   * loud to show it, and those must not count towards a flag.
   */
  public boolean current() {
    ZoneEvidence newest = history.spans().get(0).evidence();
    return shown.keySet().stream()
        .anyMatch(
            symptom ->
                symptom.relative()
                    || !symptom.addsUp()
                    || newest
                        .estimate(symptom, suspect.channels())
                        .filter(now -> now.value() > now.lasting())
                        .isPresent());
  }

  /** The standard errors by which its clearest symptom shows. */
  public double significance() {
    return shown.entrySet().stream()
        .mapToDouble(e -> e.getValue().estimate().significance(e.getKey()))
        .max()
        .orElseThrow();
  }
}
