package org.sensorsieve.diagnosis.search;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.core.engine.Diagnosis.PoolTest;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.diagnosis.screen.Screened;

/**
 * What the tests of one zone showed in one round. Keys are the zone's channels.
 *
 * @param settled the verdicts that need no weighing
 * @param compared each sensor that met trusted ones, with what that test showed of it
 * @param trusted those that agree with each other
 * @param agreed whether setting a minority aside left the others consistent
 * @param findings the strategy's, if they were put to confirmation
 * @param latest the data of the last test
 */
public record Comparisons(
    Map<Integer, Screened> settled,
    Map<Integer, Compared> compared,
    List<Integer> trusted,
    boolean agreed,
    Optional<Findings> findings,
    Optional<TestData> latest,
    List<PoolTest> log) {

  /**
   * One sensor against trusted ones.
   *
   * @param alone present if it was the only one in doubt there: the data of that test
   */
  public record Compared(Member member, Instant start, double seconds, Optional<TestData> alone) {}
}
