package org.sensorsieve.opcua.clock;

/** The clock by which samples are placed. */
public enum Timestamps {
  /** The first of the others that is usable. */
  AUTO,
  SOURCE,
  SERVER,
  /** Ours, when the value comes. */
  ARRIVAL
}
