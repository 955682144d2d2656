package org.sensorsieve.core.control;

import java.util.Map;
import org.sensorsieve.api.verdict.FaultKind;

/** Breaks and mends the sensors of the demo's simulated plant. Absent in production. */
public interface FaultInjector {
  /** The faults now injected, by sensor. */
  Map<String, FaultKind> injected();

  void inject(String sensor, FaultKind kind);

  void clear(String sensor);
}
