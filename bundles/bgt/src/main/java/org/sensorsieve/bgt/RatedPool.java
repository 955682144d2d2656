package org.sensorsieve.bgt;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.api.strategy.Pool;

/**
 * A pool with its error rates. A pool with several faulty members is missed as often as the one
 * that is easiest to see.
 */
final class RatedPool {
  final Pool pool;
  final int[] members;
  final double alpha;

  /** By sensor, the miss rate if it alone is faulty; 1 − α for a sensor outside the pool. */
  final double[] beta;

  RatedPool(int sensors, Pool pool, double alpha, IntToDoubleFunction missRate) {
    this.pool = pool;
    this.alpha = ErrorRates.alpha(alpha);
    members = pool.members();
    beta = new double[sensors];
    Arrays.fill(beta, 1 - this.alpha);
    for (int member : members) {
      beta[member] = ErrorRates.beta(missRate.applyAsDouble(member), this.alpha);
    }
  }

  /** The chance of a negative outcome if these sensors are faulty. */
  double negative(int[] faulty) {
    double chance = 1 - alpha;
    for (int sensor : faulty) {
      chance = beta[sensor] < chance ? beta[sensor] : chance;
    }
    return chance;
  }
}
