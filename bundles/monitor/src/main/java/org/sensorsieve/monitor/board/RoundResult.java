package org.sensorsieve.monitor.board;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;

/**
 * What one round hands to the board.
 *
 * @param absent the sensors whose data did not arrive for it
 * @param settled whether the pipeline has seen enough rounds to know that the model fits
 * @param validity how long its verdicts stay fresh if no others follow
 */
public record RoundResult(
    Diagnosis diagnosis,
    Set<String> absent,
    Map<String, Estimate> estimates,
    boolean settled,
    Duration validity) {}
