package org.sensorsieve.hmi.login;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Makes each guess past the free ones wait twice as long as the one before. A key is forgotten
 * after an hour without a failure. Not thread-safe.
 */
final class Throttle {
  private static final int MOST_KEYS = 10_000;
  private static final Duration MEMORY = Duration.ofHours(1);

  private record Failures(int count, Instant last) {}

  private final Map<String, Failures> failures = new LinkedHashMap<>();
  private final int free;
  private final Duration longest;

  Throttle(int free, Duration longest) {
    this.free = free;
    this.longest = longest;
  }

  /** How long the key must still wait; zero if it may try now. */
  Duration delay(String key, Instant now) {
    Failures past = failures.get(key);
    if (past == null || past.count() < free) {
      return Duration.ZERO;
    }
    long seconds = Math.min(longest.toSeconds(), 5L << Math.min(20, past.count() - free));
    Duration left = Duration.between(now, past.last().plusSeconds(seconds));
    return left.isNegative() ? Duration.ZERO : left;
  }

  void fail(String key, Instant now) {
    Failures past = failures.remove(key);
    int count = past == null || past.last().plus(MEMORY).isBefore(now) ? 0 : past.count();
    failures.put(key, new Failures(count + 1, now));
    if (failures.size() > MOST_KEYS) {
      failures.remove(failures.keySet().iterator().next());
    }
  }
}
