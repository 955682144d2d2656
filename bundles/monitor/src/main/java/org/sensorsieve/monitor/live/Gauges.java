package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sensorsieve.monitor.host.Time;

/** A monitor's counters and passing warnings. Safe for all threads. */
final class Gauges {
  private record Notice(String text, long until) {}

  private static final Duration NOTICE = Duration.ofMinutes(1);
  private static final List<String> NAMES =
      List.of(
          "samples_received",
          "samples_lost",
          "samples_late",
          "samples_repeated",
          "samples_dropped",
          "gaps",
          "realignments",
          "windows",
          "windows_skipped",
          "windows_broken",
          "rounds",
          "tests",
          "cpu_milliseconds");

  private final Time time;
  private final Map<String, Long> counters = new LinkedHashMap<>();
  private final Map<String, Notice> notices = new TreeMap<>();

  Gauges(Time time) {
    this.time = time;
    NAMES.forEach(name -> counters.put(name, 0L));
  }

  synchronized void add(String counter, long more) {
    counters.merge(counter, more, Long::sum);
  }

  synchronized void set(String counter, long value) {
    counters.put(counter, value);
  }

  synchronized Map<String, Long> counters() {
    return Collections.unmodifiableMap(new LinkedHashMap<>(counters));
  }

  /** Shows a warning for a minute, in place of the last on its topic. */
  synchronized void notice(String topic, String text) {
    notices.put(topic, new Notice(text, time.nanos() + NOTICE.toNanos()));
  }

  synchronized void withdraw(String topic) {
    notices.remove(topic);
  }

  synchronized Optional<String> notice(String topic) {
    expire();
    return Optional.ofNullable(notices.get(topic)).map(Notice::text);
  }

  synchronized List<String> notices() {
    expire();
    return notices.values().stream().map(Notice::text).toList();
  }

  private void expire() {
    long now = time.nanos();
    notices.values().removeIf(notice -> now - notice.until() > 0);
  }
}
