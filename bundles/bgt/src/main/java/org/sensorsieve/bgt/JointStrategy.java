package org.sensorsieve.bgt;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.strategy.StrategySettings;

/** Bayesian group testing on the joint posterior, with a memory from window to window. */
@Component(property = Strategy.NAME + "=joint")
public final class JointStrategy implements Strategy {
  @Override
  public String name() {
    return "joint";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    StrategySettings read = new StrategySettings(name(), settings, "prior", "onset", "outcomes");
    double prior = read.probability("prior", Math.min(0.1, 1.0 / sensors));
    return new JointSearch(
        sensors,
        prior,
        read.probability("onset", prior / 4),
        read.choice("outcomes", "scores", "bits").equals("scores"),
        random);
  }
}
