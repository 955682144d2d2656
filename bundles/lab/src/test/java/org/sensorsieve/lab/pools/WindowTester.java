package org.sensorsieve.lab.pools;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;

/**
 * A stand-in for the Kalman test on one window. It never errs, except that a weak sensor's fault
 * shows only beside the next sensor, and it fails the test that breaks one of its rules.
 */
final class WindowTester implements PoolTester {
  final List<Pool> pools = new ArrayList<>();
  List<Integer> available;
  int largest = Integer.MAX_VALUE;
  int budget = 64;
  int weak = -1;

  private final Set<Integer> faulty;

  WindowTester(int sensors, Integer... faulty) {
    available = IntStream.range(0, sensors).boxed().toList();
    this.faulty = Set.of(faulty);
  }

  @Override
  public List<Integer> available() {
    return available;
  }

  @Override
  public int smallestPool() {
    return 3;
  }

  @Override
  public int largestPool() {
    return Math.min(largest, available.size());
  }

  @Override
  public int remaining() {
    return budget - pools.size();
  }

  @Override
  public boolean freshData() {
    return false;
  }

  @Override
  public Outcome test(Pool pool) {
    assertThat(remaining()).isPositive();
    assertThat(pool.size()).isBetween(smallestPool(), largestPool());
    assertThat(Arrays.stream(pool.members())).isSubsetOf(available);
    assertThat(pools).noneMatch(old -> Arrays.equals(old.members(), pool.members()));
    pools.add(pool);
    boolean positive =
        Arrays.stream(pool.members()).anyMatch(s -> faulty.contains(s) && missRate(pool, s) < 0.5);
    return new Outcome(positive, positive ? 2 : 0.5);
  }

  @Override
  public List<Outcome> testAll(List<Pool> several) {
    return several.stream().map(this::test).toList();
  }

  @Override
  public double falsePositiveRate(Pool pool) {
    return 0.005;
  }

  @Override
  public double missRate(Pool pool, int member) {
    return member == weak && Arrays.binarySearch(pool.members(), weak + 1) < 0 ? 0.95 : 0.03;
  }

  @Override
  public double affinity(int sensor, int other) {
    return 1.0 / (1 + Math.abs(sensor - other));
  }
}
