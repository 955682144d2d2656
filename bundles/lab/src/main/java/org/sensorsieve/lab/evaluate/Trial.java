package org.sensorsieve.lab.evaluate;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Window;

/**
 * One run's data, with the model's sensors.
 *
 * @param healthy the stretch as recorded
 * @param window the same with its faults
 * @param faults what was injected, by sensor index
 * @param seed for the strategy
 */
public record Trial(Window healthy, Window window, Map<Integer, FaultKind> faults, long seed) {
  public Trial {
    faults = Collections.unmodifiableMap(new TreeMap<>(faults));
  }
}
