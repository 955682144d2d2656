package org.sensorsieve.core.control;

import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The check of every POST. A form cannot send JSON's media type, and a script of another site would
 * need a preflight that is never granted; the headers on the origin are a second line.
 */
public final class SameSite {
  /** An HTTP status, and a sentence for the user. */
  public record Objection(int status, String message) {}

  private SameSite() {}

  /** Why a request is refused, by its headers; an absent header is empty text. */
  public static Optional<Objection> check(UnaryOperator<String> header) {
    String site = header.apply("Sec-Fetch-Site");
    String origin = header.apply("Origin").replaceFirst("^https?://", "");
    boolean same =
        site.isEmpty()
            ? origin.isEmpty()
                || origin.equalsIgnoreCase(header.apply("Host"))
                || origin.equalsIgnoreCase(header.apply("X-Forwarded-Host"))
            : site.equals("same-origin");
    if (!same) {
      return Optional.of(
          new Objection(403, "A request from another site may not change anything."));
    }
    return header.apply("Content-Type").matches("(?i)application/json\\s*(;.*)?")
        ? Optional.empty()
        : Optional.of(new Objection(415, "Send the body with Content-Type: application/json."));
  }
}
