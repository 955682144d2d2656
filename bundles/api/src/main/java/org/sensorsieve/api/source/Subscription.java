package org.sensorsieve.api.source;

import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/** A source at work for one monitor. */
@ConsumerType
public interface Subscription extends AutoCloseable {
  /** From now on only these sensors are needed; at first all are. Must not block. */
  default void want(Set<String> sensors) {}

  /** Stops feeding and frees everything. */
  @Override
  void close();
}
