package org.sensorsieve.core.login;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Makes each guess past the free ones wait twice as long as the one before. A key is forgotten
 * after an hour without a failure. Not thread-safe.
 */
final class Throttle {
  private static final int MOST_KEYS = 10_000;
  private static final Duration MEMORY = Duration.ofHours(1);

  private record Failures(int count, Instant last) {
    boolean isOld(Instant now) {
      return last.plus(MEMORY).isBefore(now);
    }
  }

  private final Map<String, Failures> failures = new LinkedHashMap<>();
  private final Duration longest;

  Throttle(Duration longest) {
    this.longest = longest;
  }

  int failures(String key, Instant now) {
    Failures past = failures.get(key);
    return past == null || past.isOld(now) ? 0 : past.count();
  }

  /** How long the key must still wait, given so many free guesses; zero if it may try now. */
  Duration delay(String key, int free, Instant now) {
    Failures past = failures.get(key);
    if (past == null || past.count() < free) {
      return Duration.ZERO;
    }
    long seconds = Math.min(longest.toSeconds(), 5L << Math.min(20, past.count() - free));
    Duration left = Duration.between(now, past.last().plusSeconds(seconds));
    return left.isNegative() ? Duration.ZERO : left;
  }

  void fail(String key, Instant now) {
    int count = failures(key, now) + 1;
    failures.remove(key);
    if (failures.size() >= MOST_KEYS) {
      // The key with the fewest goes, so that a flood of new ones frees nobody who must wait.
      failures.remove(
          Collections.min(failures.keySet(), Comparator.comparingInt(one -> failures(one, now))));
    }
    failures.put(key, new Failures(count, now));
  }
}
