package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.Optional;

/**
 * The state of one alarm.
 *
 * @param changed when any part of it last changed
 * @param shelvedUntil the end of a timed shelving
 * @param user who last acted on it, or empty text
 */
public record Alarm(
    Id id,
    boolean active,
    boolean acknowledged,
    boolean shelved,
    Optional<Instant> shelvedUntil,
    Instant changed,
    String message,
    String user,
    String comment) {
  /** What an alarm is about. */
  public enum Subject {
    SENSOR,
    LINK,
    MODEL
  }

  /** Names an alarm within its monitor; the sensor is empty text unless it is the subject. */
  public record Id(Subject subject, String sensor) {}
}
