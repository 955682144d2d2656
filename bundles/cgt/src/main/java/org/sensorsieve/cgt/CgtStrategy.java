package org.sensorsieve.cgt;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.strategy.Decoder;
import org.sensorsieve.core.strategy.StrategySettings;

/** The paper's combinatorial group testing. */
@Component(property = Strategy.NAME + "=cgt")
public final class CgtStrategy implements Strategy {
  @Override
  public String name() {
    return "cgt";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    StrategySettings read = new StrategySettings(name(), settings, "bound", "tests", "design");
    int bound = read.count("bound", 1, Math.max(2, sensors / 10));
    int tests = read.count("tests", 1, (int) Math.ceil(2.5 * Decoder.log2Sets(sensors, bound)));
    boolean balanced = read.choice("design", "balanced", "half").equals("balanced");
    return new CgtSearch(sensors, bound, tests, balanced, random);
  }
}
