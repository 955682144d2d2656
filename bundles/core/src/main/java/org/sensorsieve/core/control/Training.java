package org.sensorsieve.core.control;

import java.time.Instant;

/**
 * How the learning of a new version of the model stands.
 *
 * @param message its progress, its result, or why it failed
 * @param began tells it from other trainings
 * @param user who asked for it, or empty text
 */
public record Training(Phase phase, String message, Instant began, String user) {
  /** Whether it goes on, or how it ended. */
  public enum Phase {
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }
}
