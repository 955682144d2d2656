package org.sensorsieve.api.verdict;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One sensor of a running monitor.
 *
 * @param verdict the present verdict; unknown while stale or out of service
 * @param lastKnown while stale, the last verdict that had evidence; otherwise empty
 * @param estimate the latest reading as trusted sensors reconstruct it, where that was computed
 * @param uncertainty the standard deviation of the estimate's error
 */
public record SensorStatus(
    Verdict verdict,
    Optional<Verdict> lastKnown,
    boolean outOfService,
    OptionalDouble estimate,
    OptionalDouble uncertainty) {}
