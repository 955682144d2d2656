package org.sensorsieve.hmi.login;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** The open sessions: bounded in number, in idle time and in age. */
public final class Sessions {
  static final int MOST_FOR_A_USER = 20;
  static final Duration LONGEST = Duration.ofHours(12);

  /** The secret of a user of the realm; no entry of the list can have it. */
  static final String NOT_LISTED = "";

  private record Entry(Session session, String secret, Instant opened, Instant used) {}

  private final Map<String, Entry> open = new LinkedHashMap<>();
  private final Users users;
  private final Duration idle;
  private final Clock clock;
  private final RandomGenerator random;

  /** The random generator must be a secure one. */
  public Sessions(Users users, Duration idle, Clock clock, RandomGenerator random) {
    this.users = users;
    this.idle = idle;
    this.clock = clock;
    this.random = random;
  }

  /** A user who has too many loses the oldest; nobody else is logged out. */
  synchronized Session open(String user, String secret, boolean mayChange) {
    open.values().removeIf(this::expired);
    List<Session> own =
        open.values().stream().map(Entry::session).filter(s -> s.user().equals(user)).toList();
    if (own.size() >= MOST_FOR_A_USER) {
      close(own.get(0));
    }
    Session session = new Session(token(), token(), user, mayChange);
    open.put(session.id(), new Entry(session, secret, clock.instant(), clock.instant()));
    return session;
  }

  /** The session of a cookie. Looking does not keep it alive: a page polls with nobody there. */
  public synchronized Optional<Session> find(String id) {
    return Optional.ofNullable(open.get(id)).filter(entry -> !expired(entry)).map(Entry::session);
  }

  /** False, and the session ends, if the user is gone from the list or has a new secret. */
  public synchronized boolean holds(Session session) {
    Entry entry = open.get(session.id());
    if (entry == null
        || !entry.secret().equals(users.read().getOrDefault(session.user(), NOT_LISTED))) {
      close(session);
      return false;
    }
    return true;
  }

  /** Notes an action, if the session {@link #holds}. */
  public synchronized boolean use(Session session) {
    open.computeIfPresent(
        session.id(),
        (id, entry) -> new Entry(session, entry.secret(), entry.opened(), clock.instant()));
    return holds(session);
  }

  public synchronized void close(Session session) {
    open.remove(session.id());
  }

  private boolean expired(Entry entry) {
    Instant now = clock.instant();
    return now.isAfter(entry.used().plus(idle)) || now.isAfter(entry.opened().plus(LONGEST));
  }

  private String token() {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
