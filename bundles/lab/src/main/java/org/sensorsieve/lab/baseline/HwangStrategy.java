package org.sensorsieve.lab.baseline;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.strategy.Anytime;
import org.sensorsieve.core.strategy.StrategySettings;

/** Hwang's generalised binary splitting (1972), which takes every outcome for the truth. */
@Component(property = Strategy.NAME + "=hwang")
public final class HwangStrategy implements Strategy {
  @Override
  public String name() {
    return "hwang";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    int bound =
        new StrategySettings(name(), settings, "bound")
            .count("bound", 1, Math.max(2, sensors / 10));
    return new Splitting(sensors, bound);
  }

  private static final class Splitting implements Anytime {
    private final int sensors;
    private final int bound;
    private final List<Integer> open = new ArrayList<>();
    private final List<Integer> good = new ArrayList<>();
    private final Set<Integer> faulty = new HashSet<>();

    Splitting(int sensors, int bound) {
      this.sensors = sensors;
      this.bound = bound;
    }

    @Override
    public Findings run(PoolTester tester) {
      open.clear();
      good.clear();
      faulty.clear();
      open.addAll(tester.available());
      boolean testable = open.size() >= tester.smallestPool();
      while (testable && !open.isEmpty() && faulty.size() < bound && tester.remaining() > 0) {
        // With n open sensors and d faults left, the pool has 2^floor(log2((n - d + 1) / d)).
        int left = bound - faulty.size();
        int size = Integer.highestOneBit(Math.max(1, (open.size() - left + 1) / left));
        size = Math.max(size, tester.smallestPool() - good.size());
        size = Math.min(size, Math.min(open.size(), tester.largestPool()));
        if (positive(size, tester)) {
          halve(size, tester);
        }
      }
      return soFar();
    }

    /** Finds one faulty sensor among the first open ones. An untested half stays open. */
    private void halve(int suspects, PoolTester tester) {
      int size = suspects;
      while (size > 1 && tester.remaining() > 0) {
        int half = size / 2;
        size = positive(half, tester) ? half : size - half;
      }
      if (size == 1) {
        faulty.add(open.remove(0));
      }
    }

    /** Tests the first open sensors, and closes them if the outcome is negative. */
    private boolean positive(int size, PoolTester tester) {
      List<Integer> group = open.subList(0, size);
      List<Integer> pool = new ArrayList<>(group);
      // Too small a pool is padded with good sensors or, failing those, with the last open ones.
      for (int i = 0; pool.size() < tester.smallestPool() && i < good.size(); i++) {
        pool.add(good.get(i));
      }
      for (int i = open.size() - 1; pool.size() < tester.smallestPool() && i >= size; i--) {
        pool.add(open.get(i));
      }
      faulty.stream().limit(Math.max(0, tester.smallestPool() - pool.size())).forEach(pool::add);
      if (tester.test(Pool.of(pool.stream().mapToInt(s -> s).toArray())).positive()) {
        return true;
      }
      good.addAll(group);
      group.clear();
      return false;
    }

    @Override
    public Findings soFar() {
      return Flags.findings(sensors, faulty);
    }
  }
}
