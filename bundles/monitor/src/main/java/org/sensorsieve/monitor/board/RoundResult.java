package org.sensorsieve.monitor.board;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;

/**
 * What one round hands to the board.
 *
 * @param group the key of the group that was judged
 * @param absent the sensors whose data did not arrive for it
 * @param settled whether the pipeline has seen enough rounds to know that the model fits
 * @param validity how long its verdicts stay fresh if no others follow
 * @param slow whether they outlast a lost link
 * @param late whether they are of a backlog, and too old to be fresh by themselves
 * @param strange whether sound data gave no verdict, which the link is not to blame for
 */
public record RoundResult(
    String group,
    Diagnosis diagnosis,
    Set<String> absent,
    Map<String, Estimate> estimates,
    boolean settled,
    Duration validity,
    boolean slow,
    boolean late,
    boolean strange) {}
