package org.sensorsieve.api.verdict;

import java.util.Locale;

/** What a monitor is doing. */
public enum MonitorState {
  /** Waiting for a source, a service or the first window. */
  WAITING,
  /** Gathering healthy data for a first model. */
  COLLECTING,
  /** Learning a first model. */
  TRAINING,
  /** Judging windows. */
  MONITORING,
  /** The structure, not a few sensors, differs from the model. */
  MODEL_NO_LONGER_FITS,
  /** No data arrives. */
  LINK_LOST,
  /** The configuration is wrong; the reason names the key. */
  MISCONFIGURED,
  /** The monitor was stopped. */
  STOPPED;

  /** The spelling in JSON, tags and tables, such as "model no longer fits". */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
