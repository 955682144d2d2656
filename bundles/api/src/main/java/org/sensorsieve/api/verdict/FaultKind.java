package org.sensorsieve.api.verdict;

import java.util.Locale;

/** How a sensor is wrong. */
public enum FaultKind {
  SPIKE,
  NONLINEAR,
  DRIFT,
  NOISE,
  GAIN,
  FLIP,
  OFFSET,
  STUCK,
  DROPOUT,
  LAG,
  OTHER;

  /** The spelling in JSON, tags and tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
