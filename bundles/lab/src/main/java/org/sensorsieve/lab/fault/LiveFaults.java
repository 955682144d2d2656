package org.sensorsieve.lab.fault;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.FaultInjector;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * Injects faults into a stream of windows. A fault is sized, once, by the sensor's last {@value
 * #HISTORY} healthy samples up to the end of the window in which it starts. Thread-safe.
 */
public final class LiveFaults implements FaultInjector {
  private static final int HISTORY = 4096;

  private final List<String> sensors;
  private final SplittableRandom random;
  private final float[][] history;
  private final Map<Integer, FaultKind> wanted = new TreeMap<>();
  private final Map<Integer, DoubleUnaryOperator> running = new HashMap<>();
  private long seen;

  public LiveFaults(List<String> sensors, long seed) {
    this.sensors = List.copyOf(sensors);
    random = new SplittableRandom(seed);
    history = new float[sensors.size()][HISTORY];
  }

  /** A recording whose given sensors are faulty from a time on, in seconds from its start. */
  public static Recording inject(
      Recording healthy, Map<String, FaultKind> faults, double onset, long seed) {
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

  @Override
  public synchronized Map<String, FaultKind> injected() {
    Map<String, FaultKind> named = new LinkedHashMap<>();
    wanted.forEach((sensor, kind) -> named.put(sensors.get(sensor), kind));
    return Collections.unmodifiableMap(named);
  }

  @Override
  public synchronized void inject(String sensor, FaultKind kind) {
    int index = indexOf(sensor);
    wanted.put(index, Faults.kind(kind.label()));
    running.remove(index);
  }

  @Override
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
        (sensor, kind) -> {
          DoubleUnaryOperator fault =
              running.computeIfAbsent(sensor, s -> Faults.start(kind, recent(s), random.split()));
          double[] samples = channels[sensor];
          for (int t = from; t < samples.length; t++) {
            samples[t] = fault.applyAsDouble(samples[t]);
          }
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

  private double[] recent(int sensor) {
    double[] recent = new double[(int) Math.min(seen, HISTORY)];
    Arrays.setAll(recent, t -> history[sensor][t]);
    return recent;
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
