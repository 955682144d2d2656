package org.sensorsieve.api.control;

import java.time.Instant;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** One of the structure's modes of vibration. */
@ProviderType
public interface Mode {
  /** The zone of sensors that shows it, from 0. */
  int zone();

  /** Its frequency in training, in Hz. */
  double commissioned();

  /** Its frequency over time, oldest first and thinned with age. */
  List<Point> history();

  /** A frequency in Hz at one time. */
  record Point(Instant time, double frequency) {}
}
