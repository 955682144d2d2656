package org.sensorsieve.core.engine;

import java.util.Optional;
import java.util.Set;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;

/**
 * The tester that the pipeline hands to a strategy, with what our own strategies read beyond one
 * bit a pool. Sensor indexes are the zone's channels.
 */
public interface ZoneTester extends PoolTester {
  Model model();

  /** The zone under test; the same object in every round. */
  Zone zone();

  /** The channels that are known to disturb the others as witnesses. */
  Set<Integer> apart();

  /** The options of the round. */
  PipelineOptions options();

  /** The zone's channels in this round, in the sensors' own units. */
  Window window();

  /**
   * One test with the calibrated statistic, with each member's score; empty if the data is too
   * thin.
   */
  Optional<Observation.Result> examine(Pool pool);

  /** Counts one test that the strategy ran by itself on the {@link #window}. */
  void count(Pool pool, Outcome outcome);
}
