package org.sensorsieve.api.control;

import java.time.Instant;
import org.osgi.annotation.versioning.ProviderType;

/** One stored model of a monitor. */
@ProviderType
public interface ModelVersion {
  /** What {@link MonitorAdmin#activate} takes. */
  int version();

  /** When it was stored. */
  Instant created();

  /** Whether the monitor judges with it. */
  boolean active();

  /** What it was learnt from. */
  String note();
}
