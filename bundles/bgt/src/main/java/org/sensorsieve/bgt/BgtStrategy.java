package org.sensorsieve.bgt;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;

/** The paper's Bayesian group testing, with its update corrected. */
@Component(property = Strategy.NAME + "=bgt")
public final class BgtStrategy implements Strategy {
  @Override
  public String name() {
    return "bgt";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    return new BgtSearch(sensors, BgtOptions.read(name(), sensors, settings), false, random);
  }
}
