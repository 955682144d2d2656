package org.sensorsieve.bgt;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;

/** BGT with pools shaped for the Kalman test: suspects spread over even halves of three or more. */
@Component(property = Strategy.NAME + "=kf-bgt")
public final class KfBgtStrategy implements Strategy {
  @Override
  public String name() {
    return "kf-bgt";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    return new BgtSearch(sensors, BgtOptions.read(name(), sensors, settings), true, random);
  }
}
