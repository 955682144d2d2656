package org.sensorsieve.hmi.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.sensorsieve.hmi.login.Session;
import org.sensorsieve.hmi.login.Sessions;
import org.sensorsieve.hmi.view.Assets;

/**
 * HTTP Basic authentication, with which a scraper of metrics or a script can read. Such a client
 * sends its password with every request, so one that was accepted is remembered.
 */
final class BasicLogins {
  private static final String SCHEME = "Basic ";
  private static final int MOST_REMEMBERED = 100;

  /** Logs in, or throws the refusal. */
  interface Check {
    Session logIn(String user, String password);
  }

  private final Sessions sessions;
  private final Map<String, String> sessionIds = new ConcurrentHashMap<>();

  BasicLogins(Sessions sessions) {
    this.sessions = sessions;
  }

  /** The session for an Authorization header, if that is of this scheme. */
  Optional<Session> session(String header, Check check) {
    if (!header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return Optional.empty();
    }
    String key = Assets.digest(header.getBytes(UTF_8));
    Optional<Session> known =
        sessions.find(sessionIds.getOrDefault(key, "")).filter(sessions::holds);
    if (known.isPresent()) {
      return known;
    }
    String[] parts = decode(header.substring(SCHEME.length())).split(":", 2);
    if (parts.length < 2) {
      throw new Refusal(400, "The header Authorization must hold name:password in Base64.");
    }
    Session session = check.logIn(parts[0], parts[1]);
    if (sessionIds.size() >= MOST_REMEMBERED) {
      sessionIds.clear();
    }
    sessionIds.put(key, session.id());
    return Optional.of(session);
  }

  private static String decode(String base64) {
    try {
      return new String(Base64.getDecoder().decode(base64.strip()), UTF_8);
    } catch (IllegalArgumentException e) {
      return "";
    }
  }
}
