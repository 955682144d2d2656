package org.sensorsieve.opcua.probe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.opcua.session.Waiter;

/** Stands in for a monitor, and keeps what it would be told. */
final class Listener implements Feed {
  private final Map<String, Signal> signals = new LinkedHashMap<>();
  private final List<Signal> byPosition = new ArrayList<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();

  Map<String, Signal> signals() {
    return signals;
  }

  /** The warnings that stand, by topic. */
  Map<String, String> warnings() {
    return warnings;
  }

  @Override
  public void declare(List<String> sensors) {
    byPosition.clear();
    sensors.forEach(name -> byPosition.add(signals.computeIfAbsent(name, key -> new Signal())));
  }

  @Override
  public void sample(int sensor, long timeNanos, double value) {
    block(sensor, timeNanos, new double[] {value});
  }

  @Override
  public void block(int sensor, long firstNanos, double[] values) {
    byPosition.get(sensor).add(firstNanos, values, Waiter.epochNanos());
  }

  @Override
  public void badQuality(int sensor, String reason, boolean deviceFailure) {
    byPosition.get(sensor).quality(reason);
  }

  @Override
  public void goodQuality(int sensor) {
    byPosition.get(sensor).quality("");
  }

  @Override
  public void connected() {
    withdraw("link");
  }

  @Override
  public void disconnected(String reason) {
    warn("link", reason);
  }

  @Override
  public void warn(String message) {
    warn(message, message);
  }

  @Override
  public void warn(String topic, String message) {
    warnings.put(topic, message);
  }

  @Override
  public void withdraw(String topic) {
    warnings.remove(topic);
  }
}
