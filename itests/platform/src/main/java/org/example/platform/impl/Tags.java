package org.example.platform.impl;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.example.platform.TagService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.sensorsieve.itests.support.mast.Sway;

/** Samples the mast. */
@Component(
    service = {TagService.class, Tags.class},
    immediate = true)
public final class Tags implements TagService {
  private static final long STEP_NANOS = 500_000;

  final Map<String, String> written = new ConcurrentSkipListMap<>();
  final Map<String, Consumer<String>> alarms = new ConcurrentSkipListMap<>();
  final List<Listener> listeners = new CopyOnWriteArrayList<>();
  volatile String noisy = "";

  private final Sway mast = new Sway();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private long time = System.currentTimeMillis() * 1_000_000;

  @Activate
  @SuppressWarnings("FutureReturnValueIgnored")
  void start() {
    clock.scheduleWithFixedDelay(this::catchUp, 0, 50, TimeUnit.MILLISECONDS);
  }

  @Deactivate
  void stop() {
    clock.shutdownNow();
  }

  private void catchUp() {
    for (long end = System.currentTimeMillis() * 1_000_000; time < end; time += STEP_NANOS) {
      double[][] row = mast.next(1, noisy);
      for (Listener listener : listeners) {
        for (int s = 0; s < row.length; s++) {
          listener.changed(Sway.SENSORS.get(s), time, row[s][0]);
        }
      }
    }
  }

  @Override
  public List<Channel> channels() {
    return Sway.SENSORS.stream().map(id -> new Channel(id, 1e9 / STEP_NANOS, "mg")).toList();
  }

  @Override
  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  @Override
  public void removeListener(Listener listener) {
    listeners.remove(listener);
  }

  @Override
  public void write(String id, String value) {
    written.put(id, value);
  }

  @Override
  public void raise(String id, String message, Consumer<String> onAcknowledge) {
    alarms.put(id, onAcknowledge);
  }

  @Override
  public void clear(String id) {
    alarms.remove(id);
  }
}
