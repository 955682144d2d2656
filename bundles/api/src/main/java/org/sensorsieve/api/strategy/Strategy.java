package org.sensorsieve.api.strategy;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Picks pools and decodes outcomes. Register one as a service with the property {@value #NAME} and
 * name it in a monitor's {@code strategy} key.
 */
@ConsumerType
public interface Strategy {
  /** The service property that selects a strategy. */
  String NAME = "name";

  /** The same text as the {@value #NAME} service property. */
  String name();

  /**
   * Starts the search of one network.
   *
   * @param sensors the network's size; indexes run from 0
   * @param settings the monitor's {@code strategy.*} keys without that prefix; all are optional
   * @param random the only source of chance
   * @throws IllegalArgumentException naming the key, if a setting is wrong
   */
  Search start(int sensors, Map<String, String> settings, RandomGenerator random);
}
