package org.sensorsieve.opcua.probe;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.opcua.session.Waiter;

/**
 * Stands in for a monitor, and keeps what it would be told. Units and history come on another
 * thread.
 */
final class Listener implements Feed {
  /** Enough of the past to tell the nature and the rate of daily tags too. */
  private static final Duration PAST = Duration.ofDays(60);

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
  public synchronized void declare(List<String> sensors) {
    byPosition.clear();
    sensors.forEach(name -> byPosition.add(signals.computeIfAbsent(name, key -> new Signal())));
  }

  @Override
  public synchronized void sample(int sensor, long timeNanos, double value) {
    block(sensor, timeNanos, new double[] {value});
  }

  @Override
  public synchronized void block(int sensor, long firstNanos, double[] values) {
    byPosition.get(sensor).add(firstNanos, values, Waiter.epochNanos());
  }

  @Override
  public synchronized void badQuality(int sensor, String reason, boolean deviceFailure) {
    byPosition.get(sensor).quality(reason);
  }

  @Override
  public synchronized void goodQuality(int sensor) {
    byPosition.get(sensor).quality("");
  }

  @Override
  public synchronized void unit(int sensor, String unit) {
    byPosition.get(sensor).unit(unit);
  }

  @Override
  public OptionalLong askPast(int sensor) {
    return OptionalLong.of(Waiter.epochNanos() - PAST.toNanos());
  }

  @Override
  public synchronized void past(int sensor, long[] timesNanos, double[] values) {
    byPosition.get(sensor).past(timesNanos, values);
  }

  @Override
  public synchronized void connected() {
    withdraw("link");
  }

  @Override
  public synchronized void disconnected(String reason) {
    warn("link", reason);
  }

  @Override
  public synchronized void warn(String message) {
    warn(message, message);
  }

  @Override
  public synchronized void warn(String topic, String message) {
    warnings.put(topic, message);
  }

  @Override
  public synchronized void withdraw(String topic) {
    warnings.remove(topic);
  }
}
