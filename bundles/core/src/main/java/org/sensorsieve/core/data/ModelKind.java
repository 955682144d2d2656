package org.sensorsieve.core.data;

import java.util.Locale;

/** What a model describes, and so which engine can judge with it. */
public enum ModelKind {
  /** Signals that swing about a level of no interest, such as accelerations. */
  VIBRATION,

  /** Levels that follow shared causes, such as temperatures, strains and pressures. */
  SLOW;

  /** The spelling in options, keys and JSON. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
