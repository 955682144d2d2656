package org.sensorsieve.diagnosis.state;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;

/**
 * All that later verdicts depend on. Lists follow the model's sensors and zones.
 *
 * @param tail the end of the last window, in which a step at the seam can be found; of slow tags,
 *     their {@link Past}
 */
public record NetworkState(
    List<SensorState> sensors, List<ZoneState> zones, Optional<Window> tail) {
  public NetworkState {
    sensors = List.copyOf(sensors);
    zones = List.copyOf(zones);
  }

  /** Without the evidence on some sensors of a model, in any zone. */
  public NetworkState forgetting(Collection<Integer> forgotten, Model model) {
    List<ZoneState> next = new ArrayList<>(zones);
    for (int z = 0; z < next.size() && !forgotten.isEmpty(); z++) {
      List<Integer> own = model.zones().get(z).sensors();
      next.set(
          z,
          next.get(z)
              .forgetting(forgotten.stream().map(own::indexOf).filter(c -> c >= 0).toList()));
    }
    return new NetworkState(sensors, next, tail);
  }

  /** With the states of some sensors changed. */
  public NetworkState with(
      Collection<Integer> changed, BiFunction<Integer, SensorState, SensorState> change) {
    List<SensorState> next = new ArrayList<>(sensors);
    changed.forEach(sensor -> next.set(sensor, change.apply(sensor, next.get(sensor))));
    return new NetworkState(next, zones, tail);
  }
}
