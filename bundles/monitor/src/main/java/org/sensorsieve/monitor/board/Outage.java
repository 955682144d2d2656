package org.sensorsieve.monitor.board;

import java.time.Instant;

/**
 * Why a sensor cannot be judged now, whatever the last round said of it.
 *
 * @param since source time of its last good value; means nothing unless it has failed
 */
public record Outage(Kind kind, String reason, Instant since) {
  /** What follows from an outage. */
  public enum Kind {
    /** The tag reports, but is not in the model: it is unknown. */
    UNMODELLED,
    /** It is unknown, and this alone raises no alarm. */
    EXCUSED,
    /** It is unknown, and its alarm is raised. */
    UNWATCHED,
    /** Its device says that it has failed: its flag is raised. */
    FAILED
  }

  public static Outage of(Kind kind, String reason) {
    return new Outage(kind, reason, Instant.EPOCH);
  }
}
