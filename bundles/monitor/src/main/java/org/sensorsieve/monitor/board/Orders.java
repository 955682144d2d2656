package org.sensorsieve.monitor.board;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sensorsieve.api.verdict.Verdict;

/**
 * What a pipeline must know before a round, as the board has the last word on it.
 *
 * @param flags the verdicts of the raised flags
 * @param handled the sensors that were replaced, or taken out of service or back, since the last
 *     round began
 * @param replaced when each sensor was last said to be replaced
 */
public record Orders(
    List<Verdict> flags,
    Set<String> outOfService,
    Set<String> handled,
    Map<String, Instant> replaced) {}
