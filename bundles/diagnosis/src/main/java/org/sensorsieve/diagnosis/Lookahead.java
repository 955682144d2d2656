package org.sensorsieve.diagnosis;

import java.util.List;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation;

/**
 * A coming window of one zone, as it will be observed unless a round before it changes the zone's
 * condition or a baseline. The observation keeps what it computes, so another thread can do that
 * ahead.
 */
record Lookahead(int condition, List<Baseline> baselines, Observation observation) {
  boolean holds(int now, List<Baseline> present) {
    return now == condition && present.equals(baselines);
  }
}
