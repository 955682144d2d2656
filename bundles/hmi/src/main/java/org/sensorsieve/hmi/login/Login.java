package org.sensorsieve.hmi.login;

import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.login.Attempts;
import org.sensorsieve.core.login.Passwords;
import org.sensorsieve.core.login.Realm;

/** Opens a session for a user of the list or of the host's realm, under the limit on guessing. */
public final class Login {
  private final Users users;
  private final Sessions sessions;
  private final Attempts attempts;

  public Login(Users users, Sessions sessions, Clock clock) {
    this.users = users;
    this.sessions = sessions;
    attempts = new Attempts(clock);
  }

  public Attempts.Result<Session> attempt(String user, String password, String address) {
    return attempts.attempt(user, address, () -> check(user, password));
  }

  private Optional<Session> check(String user, String password) {
    Map<String, String> known = users.read();
    // An unknown name costs as much time as a known one.
    String secret = known.getOrDefault(user, known.values().stream().findFirst().orElse(""));
    boolean matches = Passwords.matches(secret, password);
    if (known.containsKey(user)) {
      return matches ? Optional.of(sessions.open(user, secret, true)) : Optional.empty();
    }
    return users
        .realm()
        .flatMap(realm -> realm.logIn(user, password))
        .map(right -> sessions.open(user, Sessions.NOT_LISTED, right == Realm.Right.CHANGE));
  }
}
