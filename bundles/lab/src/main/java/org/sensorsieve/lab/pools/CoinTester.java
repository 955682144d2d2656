package org.sensorsieve.lab.pools;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;

/** A group test that knows the faulty sensors and flips each outcome with a fixed probability. */
final class CoinTester implements PoolTester {
  private final List<Integer> sensors;
  private final Set<Integer> faulty;
  private final double error;
  private final RandomGenerator random;
  private final Runnable beforeEach;
  private int remaining;

  CoinTester(
      int sensors,
      Set<Integer> faulty,
      double error,
      int budget,
      RandomGenerator random,
      Runnable beforeEach) {
    this.sensors = IntStream.range(0, sensors).boxed().toList();
    this.faulty = faulty;
    this.error = error;
    this.random = random;
    this.beforeEach = beforeEach;
    remaining = budget;
  }

  @Override
  public List<Integer> available() {
    return sensors;
  }

  @Override
  public int smallestPool() {
    return 1;
  }

  @Override
  public int largestPool() {
    return sensors.size();
  }

  @Override
  public int remaining() {
    return remaining;
  }

  @Override
  public boolean freshData() {
    return true;
  }

  @Override
  public Outcome test(Pool pool) {
    if (remaining == 0) {
      throw new IllegalStateException("The strategy asked for more tests than it was allowed");
    }
    beforeEach.run();
    remaining--;
    boolean hit =
        !(Collections.disjoint(faulty, pool.left()) && Collections.disjoint(faulty, pool.right()));
    boolean positive = hit != (random.nextDouble() < error);
    return new Outcome(positive, positive ? 2 : 0);
  }

  @Override
  public List<Outcome> testAll(List<Pool> pools) {
    return pools.stream().map(this::test).toList();
  }

  @Override
  public double falsePositiveRate(Pool pool) {
    return error;
  }

  @Override
  public double missRate(Pool pool, int member) {
    return error;
  }

  @Override
  public double affinity(int sensor, int other) {
    return 0;
  }
}
