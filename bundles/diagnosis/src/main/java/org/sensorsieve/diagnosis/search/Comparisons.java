package org.sensorsieve.diagnosis.search;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.core.engine.Diagnosis.PoolTest;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.weigh.Span;

/**
 * What the tests of one zone showed in one round. Keys are the zone's channels.
 *
 * @param settled the verdicts that need no weighing
 * @param members each sensor that met trusted ones
 * @param window the likelihood of their readings, if there are any
 * @param trusted those that can witness the others
 * @param agreed whether setting a minority aside left the others consistent
 * @param findings the strategy's, if they were put to confirmation
 * @param latest the data of the last test
 */
public record Comparisons(
    Map<Integer, Screened> settled,
    Map<Integer, Member> members,
    Optional<Span> window,
    List<Integer> trusted,
    boolean agreed,
    Optional<Findings> findings,
    Optional<PoolData> latest,
    List<PoolTest> log) {}
