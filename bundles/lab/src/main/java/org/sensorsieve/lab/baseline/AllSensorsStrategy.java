package org.sensorsieve.lab.baseline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.ZoneTester;
import org.sensorsieve.core.strategy.StrategySettings;

/**
 * The plain rival: one filter over all sensors, the worst residual removed and the rest retested.
 * It reads each member's score of the calibrated statistic, where a group test yields one bit.
 */
@Component(property = Strategy.NAME + "=all-sensors")
public final class AllSensorsStrategy implements Strategy {
  @Override
  public String name() {
    return "all-sensors";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    StrategySettings.allowOnly(name(), settings);
    return tester -> Flags.findings(sensors, peel(Flags.zoneTester(name(), tester)));
  }

  private static Set<Integer> peel(ZoneTester tester) {
    List<Integer> left = new ArrayList<>(tester.available());
    Set<Integer> faulty = new HashSet<>();
    while (left.size() >= tester.smallestPool() && tester.remaining() > 0) {
      Observation.Result evidence =
          tester.examine(Pool.of(left.stream().mapToInt(s -> s).toArray())).orElse(null);
      if (evidence == null || !evidence.outcome().positive()) {
        break;
      }
      Integer worst = Collections.max(left, Comparator.comparingDouble(evidence::score));
      left.remove(worst);
      faulty.add(worst);
    }
    return faulty;
  }
}
