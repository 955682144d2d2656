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
 * Da and Lin's bank: the filter that leaves the faulty sensor out strays furthest from the filter
 * of all sensors.
 */
@Component(property = Strategy.NAME + "=da")
public final class DaStrategy implements Strategy {
  private final Bank bank;

  @Activate
  public DaStrategy(@Reference GroupTestService kalman) {
    bank = new Bank(name(), true, kalman);
  }

  /** For use outside a container. */
  public DaStrategy() {
    this(Services.load(GroupTestService.class));
  }

  @Override
  public String name() {
    return "da";
  }

  @Override
  public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
    return bank.start(sensors, settings);
  }
}
