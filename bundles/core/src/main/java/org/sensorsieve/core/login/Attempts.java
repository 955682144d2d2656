package org.sensorsieve.core.login;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Slows the guessing of passwords. A wait always holds for a name, never for a whole address, since
 * behind a proxy or a gateway everyone has the same. Passwords are checked one at a time, so that
 * guessing gets at most one core of the host.
 */
public final class Attempts {
  /** How an attempt ended. */
  public sealed interface Result<T> {}

  /** The password was right. */
  public record Accepted<T>(T value) implements Result<T> {}

  /** The name or the password was wrong. */
  public record Wrong<T>() implements Result<T> {}

  /** The password was not looked at. */
  public record Wait<T>(Duration time) implements Result<T> {}

  private static final int MOST_WAITING = 8;

  /** Longer names share a count, which bounds the memory. */
  private static final int LONGEST_NAME = 100;

  /** Slips of the fingers. */
  private static final int FREE = 5;

  /** Beyond this many failures of a name or from an address, someone is guessing. */
  private static final int SUSPICIOUS = 20;

  private final Throttle byCaller = new Throttle(Duration.ofMinutes(15));
  private final Throttle byAddress = new Throttle(Duration.ZERO);
  // Gentler, since anyone can fail in an operator's name.
  private final Throttle byName = new Throttle(Duration.ofMinutes(1));
  private final Semaphore places = new Semaphore(MOST_WAITING);
  private final InstantSource clock;

  public Attempts(InstantSource clock) {
    this.clock = clock;
  }

  /** Runs the check, which gives nothing for a wrong password, unless the caller must wait. */
  public <T> Result<T> attempt(String user, String address, Supplier<Optional<T>> check) {
    if (!places.tryAcquire()) {
      return new Wait<>(Duration.ofSeconds(1));
    }
    try {
      // A directory behind a realm may take a name in any letter case.
      String name = user.substring(0, Math.min(user.length(), LONGEST_NAME));
      return inTurn(name.strip().toLowerCase(Locale.ROOT), address, check);
    } finally {
      places.release();
    }
  }

  private synchronized <T> Result<T> inTurn(
      String name, String address, Supplier<Optional<T>> check) {
    Instant now = clock.instant();
    String caller = address + " " + name;
    int free = byAddress.failures(address, now) < SUSPICIOUS ? FREE : 1;
    Duration delay =
        Collections.max(
            List.of(byCaller.delay(caller, free, now), byName.delay(name, SUSPICIOUS, now)));
    if (!delay.isZero()) {
      return new Wait<>(delay);
    }
    Optional<T> accepted = check.get();
    if (accepted.isPresent()) {
      return new Accepted<>(accepted.get());
    }
    byCaller.fail(caller, now);
    byAddress.fail(address, now);
    byName.fail(name, now);
    return new Wrong<>();
  }
}
