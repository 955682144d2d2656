package org.sensorsieve.core.engine;

/** How a pool's data becomes a score. */
public enum Statistic {
  /** What the Kalman smoother cannot explain of each member, against cross-fitted limits. */
  CALIBRATED,
  /** The paper's: filter each half and compare the states. */
  PAPER
}
