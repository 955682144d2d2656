package org.sensorsieve.core.control;

import java.time.Instant;

/** One stored model of a monitor. */
public record StoredVersion(int version, Instant created, boolean active, String note) {}
