package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.Optional;

/**
 * The state of one alarm.
 *
 * @param changed when any part of it last changed
 * @param shelvedUntil the end of a timed shelving
 * @param raised when it last rose, which tells this occurrence from all others; or {@link #UNDATED}
 * @param user who last acted on it, or empty text
 */
public record AlarmState(
    Id id,
    boolean active,
    boolean acknowledged,
    boolean shelved,
    Optional<Instant> shelvedUntil,
    Instant changed,
    Instant raised,
    String message,
    String user,
    String comment) {
  /**
   * The rise of an alarm that an earlier release stored with only the time of its acknowledgement.
   */
  public static final Instant UNDATED = Instant.EPOCH;

  /** What an alarm is about. */
  public enum Subject {
    SENSOR,
    LINK,
    MODEL
  }

  /** Names an alarm within its monitor; the sensor is empty text unless it is the subject. */
  public record Id(Subject subject, String sensor) {}

  /** One rise of an alarm. */
  public record Occurrence(Id id, Instant raised) {}

  /** One that has not changed since it rose. */
  public AlarmState(
      Id id,
      boolean active,
      boolean acknowledged,
      boolean shelved,
      Optional<Instant> shelvedUntil,
      Instant changed,
      String message,
      String user,
      String comment) {
    this(id, active, acknowledged, shelved, shelvedUntil, changed, changed, message, user, comment);
  }

  public Occurrence occurrence() {
    return new Occurrence(id, raised);
  }

  /** Whether it is active, or still needs an operator. */
  public boolean open() {
    return active || !acknowledged || shelved;
  }

  /** Whether it waits to be acknowledged. */
  public boolean waits() {
    return !acknowledged && !shelved;
  }
}
