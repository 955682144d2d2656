package org.sensorsieve.api.source;

import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Brings samples to monitors. Register one as a service with the property {@value #NAME} and name
 * it in a monitor's {@code source} key.
 */
@ConsumerType
public interface Source {
  /** The service property that selects a source. */
  String NAME = "name";

  /**
   * Starts feeding a monitor, without blocking. The source reconnects by itself until it is closed.
   *
   * @param settings the monitor's keys that start with this source's name and a dot, without them
   * @throws IllegalArgumentException naming the key, if a setting is wrong
   */
  Subscription open(String monitor, Map<String, String> settings, Feed feed);
}
