package org.sensorsieve.mqtt;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Tag;

/** A feed that keeps what it is told, by the sensors' names. Safe for all threads. */
public final class Heard implements Feed {
  /** As "sensor milliseconds [values]". */
  public final List<String> blocks = new CopyOnWriteArrayList<>();

  public final List<List<Tag>> declarations = new CopyOnWriteArrayList<>();
  public final Map<String, String> warnings = new ConcurrentHashMap<>();
  public final Map<String, String> bad = new ConcurrentHashMap<>();
  public final Map<String, Long> counters = new ConcurrentHashMap<>();

  /** "up", or the reason for being down. */
  public volatile String link = "";

  public List<String> sensors() {
    return declarations.isEmpty()
        ? List.of()
        : declarations.get(declarations.size() - 1).stream().map(Tag::name).toList();
  }

  @Override
  public void describe(List<Tag> tags) {
    if (!tags.stream().map(Tag::name).toList().equals(sensors())) {
      bad.clear();
    }
    declarations.add(tags);
  }

  @Override
  public void declare(List<String> sensors) {
    describe(sensors.stream().map(Tag::named).toList());
  }

  @Override
  public void sample(int sensor, long timeNanos, double value) {
    block(sensor, timeNanos, new double[] {value});
  }

  @Override
  public void block(int sensor, long firstNanos, double[] values) {
    blocks.add(
        sensors().get(sensor) + " " + firstNanos / 1_000_000 + " " + Arrays.toString(values));
  }

  @Override
  public void connected() {
    link = "up";
  }

  @Override
  public void disconnected(String reason) {
    link = reason;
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

  @Override
  public void badQuality(int sensor, String reason, boolean deviceFailure) {
    bad.put(sensors().get(sensor), reason);
  }

  @Override
  public void goodQuality(int sensor) {
    bad.remove(sensors().get(sensor));
  }

  @Override
  public void count(String name, long more) {
    counters.merge(name, more, Long::sum);
  }
}
