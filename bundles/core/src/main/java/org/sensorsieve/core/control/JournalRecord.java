package org.sensorsieve.core.control;

import java.time.Instant;

/**
 * One line of a monitor's journal. Fields that do not apply are empty text.
 *
 * @param event such as "faulty", "ok", "acknowledged" or "model activated"
 * @param detail the evidence or the comment
 */
public record JournalRecord(
    long sequence, Instant time, String sensor, String event, String user, String detail) {}
