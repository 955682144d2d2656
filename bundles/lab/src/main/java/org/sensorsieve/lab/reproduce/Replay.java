package org.sensorsieve.lab.reproduce;

import java.util.List;
import java.util.Map;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;

/**
 * Lets many variants of a strategy share the Kalman tests of one window: each pool is tested once,
 * and each variant has its own budget and threshold.
 */
final class Replay implements PoolTester {
  private final PoolTester tester;
  private final Map<Pool, Double> scores;
  private final double threshold;
  private int remaining;

  /** The threshold is a multiple of the calibrated limit. */
  Replay(PoolTester tester, Map<Pool, Double> scores, int budget, double threshold) {
    this.tester = tester;
    this.scores = scores;
    this.threshold = threshold;
    remaining = budget;
  }

  @Override
  public Outcome test(Pool pool) {
    remaining--;
    double score = scores.computeIfAbsent(pool, unseen -> tester.test(unseen).score()) / threshold;
    return new Outcome(score > 1, score);
  }

  @Override
  public List<Outcome> testAll(List<Pool> pools) {
    return pools.stream().map(this::test).toList();
  }

  @Override
  public int remaining() {
    return remaining;
  }

  @Override
  public List<Integer> available() {
    return tester.available();
  }

  @Override
  public int smallestPool() {
    return tester.smallestPool();
  }

  @Override
  public int largestPool() {
    return tester.largestPool();
  }

  @Override
  public boolean freshData() {
    return tester.freshData();
  }

  @Override
  public double falsePositiveRate(Pool pool) {
    return tester.falsePositiveRate(pool);
  }

  @Override
  public double missRate(Pool pool, int member) {
    return tester.missRate(pool, member);
  }

  @Override
  public double affinity(int sensor, int other) {
    return tester.affinity(sensor, other);
  }
}
