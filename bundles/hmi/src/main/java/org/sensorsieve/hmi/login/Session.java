package org.sensorsieve.hmi.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;

/**
 * One login.
 *
 * @param id the value of the cookie
 * @param csrfToken what each change must carry in a header besides
 * @param mayChange false for a user of the host whose role lets them only read
 */
public record Session(String id, String csrfToken, String user, boolean mayChange) {
  public boolean accepts(String token) {
    return MessageDigest.isEqual(token.getBytes(UTF_8), csrfToken.getBytes(UTF_8));
  }

  @Override
  public String toString() {
    return "Session of " + user;
  }
}
