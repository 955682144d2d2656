package org.sensorsieve.lab.baseline;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.engine.GroupTestService;

/**
 * Kobayashi and Simon's bank: the filter that leaves the faulty sensor out predicts its readings
 * better than the others do.
 */
@Component(property = Strategy.NAME + "=kobayashi")
public final class KobayashiStrategy implements Strategy {
  private final Bank bank;

  @Activate
  public KobayashiStrategy(@Reference GroupTestService kalman) {
    bank = new Bank(name(), false, kalman);
  }

  /** For use outside a container. */
  public KobayashiStrategy() {
    this(Services.load(GroupTestService.class));
  }

  @Override
  public String name() {
    return "kobayashi";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    return bank.start(sensors, settings);
  }
}
