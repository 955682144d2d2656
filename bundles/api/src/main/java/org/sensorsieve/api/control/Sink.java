package org.sensorsieve.api.control;

import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Takes the verdicts of the monitors that ask for it, with settings for each. Register one as a
 * service with the property {@value #NAME} and name it in a monitor's {@code sinks} key. A sink
 * with the name of the monitor's source needs no naming.
 */
@ConsumerType
public interface Sink {
  /** The service property that selects a sink. */
  String NAME = "name";

  /**
   * Starts to serve a monitor, without blocking. When the settings change, the outlet is closed and
   * another opened. A monitor on standby opens none.
   *
   * @param settings the monitor's keys that start with this sink's name and a dot, without them
   * @throws IllegalArgumentException naming the key, if a setting is wrong
   */
  Outlet open(MonitorAdmin monitor, Map<String, String> settings);
}
