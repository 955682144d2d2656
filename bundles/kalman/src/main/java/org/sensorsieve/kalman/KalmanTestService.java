package org.sensorsieve.kalman;

import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.kalman.cache.Cache;
import org.sensorsieve.kalman.levels.ModalZone;

/** The group-test service. */
@Component
public final class KalmanTestService implements GroupTestService {
  private static final long BASE_BYTES = 48L << 20;
  private static final long BYTES_PER_ZONE = 2L << 20;

  @Override
  public List<List<ZoneTests>> prepare(Model model) {
    long bytes =
        Math.min(
            Runtime.getRuntime().maxMemory() / 4,
            BASE_BYTES + BYTES_PER_ZONE * model.zones().size());
    Cache pools = new Cache(bytes);
    Cache references = new Cache(Math.min(bytes, BASE_BYTES));
    if (model.kind() == ModelKind.SLOW) {
      return List.of(
          IntStream.range(0, model.zones().size())
              .<ZoneTests>mapToObj(z -> new ModalZone(model, z, pools))
              .toList());
    }
    Framing framing = new Framing(model.frame());
    ModeTracker.Transform transform = new ModeTracker.Transform(model.window());
    return model.conditions().stream()
        .map(
            zones ->
                zones.stream()
                    .<ZoneTests>map(
                        zone -> new KalmanZone(model, zone, framing, transform, pools, references))
                    .toList())
        .toList();
  }

  @Override
  public Filter filter(StateSpace system, int... channels) {
    return new ModalFilter(system, channels);
  }
}
