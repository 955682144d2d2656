package org.sensorsieve.itests.extension;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;

/** Finds one faulty sensor: the one without which all the others test best, and negative. */
@Component(property = Strategy.NAME + "=leave-one-out")
public final class LeaveOneOut implements Strategy {
  @Override
  public String name() {
    return "leave-one-out";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    return tester -> {
      List<Integer> all = tester.available();
      Set<Integer> faulty = new HashSet<>();
      if (tester.test(without(all, -1)).positive()) {
        for (int left : all) {
          if (tester.remaining() > 0 && !tester.test(without(all, left)).positive()) {
            faulty.add(left);
          }
        }
      }
      return new Findings(
          IntStream.range(0, sensors).mapToObj(i -> faulty.contains(i) ? 0.99 : 0.01).toList(),
          faulty);
    };
  }

  private static Pool without(List<Integer> all, int left) {
    return Pool.of(all.stream().mapToInt(i -> i).filter(sensor -> sensor != left).toArray());
  }
}
