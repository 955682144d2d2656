package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.sensorsieve.api.source.Feed;

/** Keeps all that a source says. */
final class RecordingFeed implements Feed {
  record Sample(long nanos, double value) {}

  final List<String> warnings = new CopyOnWriteArrayList<>();
  final Map<String, String> standing = new ConcurrentHashMap<>();
  final Map<String, String> qualities = new ConcurrentHashMap<>();
  final List<String> outages = new CopyOnWriteArrayList<>();
  final Map<String, String> units = new ConcurrentHashMap<>();
  final Map<String, double[]> pasts = new ConcurrentHashMap<>();
  volatile List<String> sensors = List.of();
  volatile boolean up;
  private final Map<String, List<Sample>> samples = new HashMap<>();

  synchronized List<Sample> of(String sensor) {
    return List.copyOf(samples.getOrDefault(sensor, List.of()));
  }

  List<Double> values(String sensor) {
    return of(sensor).stream().map(Sample::value).toList();
  }

  @Override
  public void declare(List<String> names) {
    qualities.clear();
    sensors = names;
  }

  @Override
  public synchronized void sample(int sensor, long timeNanos, double value) {
    samples
        .computeIfAbsent(sensors.get(sensor), name -> new ArrayList<>())
        .add(new Sample(timeNanos, value));
  }

  @Override
  public void block(int sensor, long firstNanos, double[] values) {
    for (double value : values) {
      sample(sensor, firstNanos, value);
    }
  }

  @Override
  public void unit(int sensor, String unit) {
    units.put(sensors.get(sensor), unit);
  }

  @Override
  public OptionalLong askPast(int sensor) {
    return OptionalLong.of(0);
  }

  @Override
  public void past(int sensor, long[] timesNanos, double[] values) {
    pasts.put(sensors.get(sensor), values);
  }

  @Override
  public void connected() {
    up = true;
  }

  @Override
  public void disconnected(String reason) {
    up = false;
    outages.add(reason);
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public void warn(String topic, String message) {
    standing.put(topic, message);
    warn(message);
  }

  @Override
  public void withdraw(String topic) {
    standing.remove(topic);
  }

  @Override
  public void badQuality(int sensor, String reason, boolean deviceFailure) {
    qualities.put(sensors.get(sensor), (deviceFailure ? "Failed. " : "") + reason);
  }

  @Override
  public void goodQuality(int sensor) {
    qualities.remove(sensors.get(sensor));
  }
}
