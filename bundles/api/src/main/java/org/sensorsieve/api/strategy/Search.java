package org.sensorsieve.api.strategy;

import org.osgi.annotation.versioning.ConsumerType;

/** A strategy at work on one network. It may remember earlier rounds. Calls never overlap. */
@ConsumerType
public interface Search {
  /** Runs one round, within {@link PoolTester#remaining()} tests. */
  Findings run(PoolTester tester);

  /** Tells the search what confirmation made of its last findings. */
  default void confirmed(Findings findings) {}
}
