package org.sensorsieve.lab.fault;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * Injects faults into a stream of windows. A fault is sized, once, by the sensor's last {@value
 * #HISTORY} healthy samples up to the end of the window in which it starts. Thread-safe.
 */
public final class LiveFaults {
  private static final int HISTORY = 4096;

  /** The samples over which a ramp rises: a stream has no end for it to aim at. */
  private static final int RAMP = 8 * HISTORY;

  private final List<String> sensors;
  private final SplittableRandom random;
  private final float[][] history;
  private final Map<Integer, SizedFault> wanted = new TreeMap<>();
  private final Map<Integer, Running> running = new HashMap<>();
  private long seen;

  private record Running(Distortion distortion, Instant onset) {}

  public LiveFaults(List<String> sensors, long seed) {
    this.sensors = List.copyOf(sensors);
    random = new SplittableRandom(seed);
    history = new float[sensors.size()][HISTORY];
  }

  /** A recording whose given sensors are faulty from a time on, in seconds from its start. */
  public static Recording inject(
      Recording healthy, Map<String, FaultKind> faults, double onset, long seed) {
    Map<String, SizedFault> standard = new LinkedHashMap<>();
    faults.forEach((sensor, kind) -> standard.put(sensor, SizedFault.standard(kind)));
    return recording(healthy, standard, onset, seed);
  }

  static Recording recording(
      Recording healthy, Map<String, SizedFault> faults, double onset, long seed) {
    long first = Math.round(onset * healthy.rate());
    faults.forEach(new LiveFaults(healthy.sensors(), seed)::inject);
    return new Recording() {
      @Override
      public String name() {
        return healthy.name();
      }

      @Override
      public List<String> sensors() {
        return healthy.sensors();
      }

      @Override
      public double rate() {
        return healthy.rate();
      }

      @Override
      public void read(int rows, Consumer<Window> consumer) {
        LiveFaults live = new LiveFaults(healthy.sensors(), seed);
        faults.forEach(live::inject);
        healthy.read(rows, window -> consumer.accept(live.apply(window, first)));
      }
    };
  }

  /** The faults now injected, by sensor. */
  public synchronized Map<String, FaultKind> injected() {
    Map<String, FaultKind> named = new LinkedHashMap<>();
    wanted.forEach((sensor, fault) -> named.put(sensors.get(sensor), fault.kind()));
    return Collections.unmodifiableMap(named);
  }

  public void inject(String sensor, FaultKind kind) {
    inject(sensor, SizedFault.standard(kind));
  }

  /** Gives a sensor a fault of a chosen size, from the next window on. */
  public synchronized void inject(String sensor, SizedFault fault) {
    int index = indexOf(sensor);
    wanted.put(index, fault);
    running.remove(index);
  }

  public synchronized void clear(String sensor) {
    int index = indexOf(sensor);
    wanted.remove(index);
    running.remove(index);
  }

  /** The next healthy window as the sensors report it. */
  public Window apply(Window healthy) {
    return apply(healthy, 0);
  }

  private synchronized Window apply(Window healthy, long onset) {
    int from = (int) Math.max(0, Math.min(healthy.length(), onset - seen));
    remember(healthy);
    if (wanted.isEmpty() || from == healthy.length()) {
      return healthy;
    }
    double[][] channels = new double[sensors.size()][];
    Arrays.setAll(channels, healthy::channel);
    wanted.forEach(
        (sensor, fault) -> {
          Running begun = running.computeIfAbsent(sensor, s -> start(s, fault, healthy.time(from)));
          channels[sensor] = begun.distortion().apply(healthy, sensor, from, begun.onset());
        });
    return Window.adopt(healthy.start(), healthy.rate(), channels);
  }

  private void remember(Window healthy) {
    for (int sensor = 0; sensor < history.length; sensor++) {
      for (int t = 0; t < healthy.length(); t++) {
        history[sensor][(int) ((seen + t) % HISTORY)] = (float) healthy.value(sensor, t);
      }
    }
    seen += healthy.length();
  }

  private Running start(int sensor, SizedFault fault, Instant onset) {
    double[] recent = new double[(int) Math.min(seen, HISTORY)];
    Arrays.setAll(recent, t -> history[sensor][t]);
    int length = fault.course() == SizedFault.Course.RAMP ? RAMP : recent.length;
    return new Running(Faults.start(fault, Spread.of(recent), length, random.split()), onset);
  }

  private int indexOf(String sensor) {
    int index = sensors.indexOf(sensor);
    if (index < 0) {
      throw new InputException(
          "There is no sensor \"%s\". The sensors are %s to %s."
              .formatted(sensor, sensors.get(0), sensors.get(sensors.size() - 1)));
    }
    return index;
  }
}
