package org.sensorsieve.diagnosis.state;

import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.structure.Weather;

/**
 * All that one zone carries from a window to the next.
 *
 * @param condition which of the model's conditions describes it now
 * @param trusted the channels that agreed in the last round
 * @param misfit the delay of the model's alarm, with its last reason
 * @param priors the strategy's memory, if it can tell it
 * @param draws the random numbers that the strategy has used
 */
public record ZoneState(
    int condition,
    List<Integer> trusted,
    Weather weather,
    Delay misfit,
    String reason,
    List<Double> priors,
    long draws) {
  public ZoneState {
    trusted = List.copyOf(trusted);
    priors = List.copyOf(priors);
  }

  /** After a pause in the data. */
  public ZoneState resumed() {
    return new ZoneState(condition, trusted, weather.resumed(), misfit, reason, priors, draws);
  }

  public static ZoneState fresh(Zone zone) {
    return new ZoneState(
        0,
        IntStream.of(zone.testable()).boxed().toList(),
        Weather.UNSEEN,
        Delay.CLEAR,
        "",
        List.of(),
        0);
  }
}
