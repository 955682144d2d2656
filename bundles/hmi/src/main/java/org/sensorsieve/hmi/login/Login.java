package org.sensorsieve.hmi.login;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;

/** Checks passwords, one at a time, so that guessing gets at most one core of the host. */
public final class Login {
  /** How an attempt ended. */
  public sealed interface Result {}

  /** The password was right. */
  public record Accepted(Session session) implements Result {}

  /** The name or the password was wrong. */
  public record Wrong() implements Result {}

  /** The password was not looked at. */
  public record Wait(Duration time) implements Result {}

  private static final int MOST_WAITING = 4;

  private final Throttle byAddress = new Throttle(5, Duration.ofMinutes(15));
  // Gentler, since anyone can fail in an operator's name.
  private final Throttle byName = new Throttle(20, Duration.ofMinutes(1));
  private final Semaphore places = new Semaphore(MOST_WAITING);
  private final Users users;
  private final Sessions sessions;
  private final Clock clock;

  public Login(Users users, Sessions sessions, Clock clock) {
    this.users = users;
    this.sessions = sessions;
    this.clock = clock;
  }

  public Result attempt(String user, String password, String address) {
    if (!places.tryAcquire()) {
      return new Wait(Duration.ofSeconds(1));
    }
    try {
      return check(user, password, address);
    } finally {
      places.release();
    }
  }

  private synchronized Result check(String user, String password, String address) {
    Instant now = clock.instant();
    Duration delay =
        Collections.max(List.of(byAddress.delay(address, now), byName.delay(user, now)));
    if (!delay.isZero()) {
      return new Wait(delay);
    }
    Map<String, String> known = users.read();
    // An unknown name costs as much time as a known one.
    String secret = known.getOrDefault(user, known.values().stream().findFirst().orElse(""));
    if (Secrets.matches(secret, password) && known.containsKey(user)) {
      return new Accepted(sessions.open(user, secret));
    }
    byAddress.fail(address, now);
    byName.fail(user, now);
    return new Wrong();
  }
}
