package org.sensorsieve.api.strategy;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Runs the group tests of one round. A strategy calls it from the thread that called the strategy.
 */
@ProviderType
public interface PoolTester {
  /** The sensors that may enter a pool in this round, ascending. */
  List<Integer> available();

  /** The fewest members of a pool that can be tested. */
  int smallestPool();

  /** The most members of a pool that can be tested. */
  int largestPool();

  /** The tests left in this round. */
  int remaining();

  /** Whether each test sees fresh data. If not, repeating a pool is no new evidence. */
  boolean freshData();

  /** Tests a pool. */
  Outcome test(Pool pool);

  /** Tests pools, in parallel where that is possible; the outcomes are in the pools' order. */
  List<Outcome> testAll(List<Pool> pools);

  /**
   * Alpha: the chance that this pool tests positive though all members are healthy. Costs no test.
   */
  double falsePositiveRate(Pool pool);

  /** Beta: the chance that this pool tests negative though this member is faulty. Costs no test. */
  double missRate(Pool pool, int member);

  /** How much one sensor says about another, from 0 to 1; a guide for padding a pool. */
  double affinity(int sensor, int other);
}
