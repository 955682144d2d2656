package org.sensorsieve.core.model;

/** What a model describes, and so which engine can judge with it. */
public enum ModelKind {
  /** Signals that swing about a level of no interest, such as accelerations. */
  VIBRATION
}
