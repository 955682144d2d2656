package org.sensorsieve.core.engine;

import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;

/**
 * The tester that the pipeline hands to a strategy, as the laboratory's baselines need it. Sensor
 * indexes are the zone's channels.
 */
public interface ZoneTester extends PoolTester {
  /** The zone under test; the same object in every round. */
  Zone zone();

  /** The false-alarm rate that the user allows for each sensor and window. */
  double falseAlarmRate();

  /**
   * A copy of the window, {@code [channel][sample]}, scaled and centred. A filter bridges its NaN.
   */
  double[][] channels();

  /**
   * One test with the calibrated statistic: each member's score, ascending by index; above 1 is
   * wrong.
   */
  double[] memberScores(Pool pool);

  /** The filter of some channels of the zone's system or of a fold's. Gains are cached. */
  Filter filter(StateSpace system, int... channels);

  /** Counts one test that the caller ran itself on a pool, with {@link #filter}. */
  void count(Pool pool, Outcome outcome);
}
