package org.sensorsieve.monitor.align;

import java.time.Instant;

/**
 * Why a sensor gives no good values.
 *
 * @param deviceFailure whether the sensor or its device says that it has failed
 * @param lasting whether it has given none for too long, while other sensors have
 * @param since the source time of its last good value, or else of the latest of any sensor
 */
public record Trouble(String reason, boolean deviceFailure, boolean lasting, Instant since) {}
