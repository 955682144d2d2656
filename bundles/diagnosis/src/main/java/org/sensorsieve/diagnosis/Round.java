package org.sensorsieve.diagnosis;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.engine.Diagnosis.PoolTest;
import org.sensorsieve.core.engine.Observation.Evidence;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.engine.ZoneTester;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;

/** Runs, counts and remembers the group tests of one zone in one round. */
final class Round implements ZoneTester {
  /** A calibrated test and the data it saw. The evidence lacks any member that was screened out. */
  record Examined(Evidence evidence, Look look) {
    boolean positive() {
      return evidence.outcome().positive();
    }
  }

  private final Zone zone;
  private final ZoneTests tests;
  private final PipelineOptions options;
  private final List<Integer> available;
  private final Function<List<Integer>, Look> looks;
  private final boolean fresh;
  private final List<PoolTest> log;
  private final Map<List<Integer>, Examined> examined = new ConcurrentHashMap<>();
  private final Map<Integer, Double> cleared = new ConcurrentHashMap<>();
  private final Map<Integer, Verdict> screened = new ConcurrentHashMap<>();
  private volatile @Nullable Look latest;

  /**
   * {@code looks} gives the data for a pool: the same window each time, unless it is fresh. Tests
   * already in the log count against the budget.
   */
  Round(
      Zone zone,
      ZoneTests tests,
      PipelineOptions options,
      List<Integer> available,
      Function<List<Integer>, Look> looks,
      boolean fresh,
      List<PoolTest> log) {
    this.log = log;
    this.zone = zone;
    this.tests = tests;
    this.options = options;
    this.available = List.copyOf(available);
    this.looks = looks;
    this.fresh = fresh;
  }

  @Override
  public List<Integer> available() {
    return available;
  }

  @Override
  public int smallestPool() {
    return ZoneTests.SMALLEST_POOL;
  }

  @Override
  public int largestPool() {
    return Math.max(smallestPool(), Math.min(options.largestPool(), available.size()));
  }

  /** Keeps back a test of the trusted and one of each of two suspects; of an ample budget, half. */
  @Override
  public int remaining() {
    int most = options.tests();
    int reserve =
        options.confirm() ? Math.max(Math.min(3, most / 3), Math.min(most / 2, most - 12)) : 0;
    return Math.max(0, most - reserve - log.size());
  }

  @Override
  public boolean freshData() {
    return fresh;
  }

  @Override
  public Outcome test(Pool pool) {
    return testAll(List.of(pool)).get(0);
  }

  @Override
  public List<Outcome> testAll(List<Pool> pools) {
    pools.forEach(pool -> admit(pool, pools.size()));
    List<Outcome> outcomes =
        Parallel.map(
            pools.size(), fresh ? Runnable::run : options.workers(), k -> outcome(pools.get(k)));
    for (int k = 0; k < pools.size(); k++) {
      record(members(pools.get(k)), outcomes.get(k), false);
    }
    return outcomes;
  }

  @Override
  public double falsePositiveRate(Pool pool) {
    return Math.min(0.2, options.falseAlarmRate() * pool.size());
  }

  @Override
  public double missRate(Pool pool, int member) {
    return tests.missRate(pool.members(), member);
  }

  @Override
  public double affinity(int sensor, int other) {
    return tests.affinity(sensor, other);
  }

  @Override
  public Zone zone() {
    return zone;
  }

  @Override
  public double falseAlarmRate() {
    return options.falseAlarmRate();
  }

  @Override
  public double[][] channels() {
    return look(available).observation().channels();
  }

  @Override
  public double[] memberScores(Pool pool) {
    admit(pool, 1);
    Optional<Examined> result = examine(members(pool));
    record(members(pool), outcomeOf(result), false);
    return Arrays.stream(pool.members())
        .mapToDouble(m -> result.map(r -> r.evidence().scores().get(m)).orElse(0.0))
        .toArray();
  }

  @Override
  public Filter filter(StateSpace system, int... channels) {
    return tests.filter(system, channels);
  }

  @Override
  public void count(Pool pool, Outcome outcome) {
    record(members(pool), outcome, false);
  }

  /**
   * A confirming test; empty if the budget is spent or the data too thin. A known result is free.
   */
  Optional<Examined> confirm(Collection<Integer> members) {
    List<Integer> pool = members.stream().sorted().toList();
    if (!fresh && examined.containsKey(pool)) {
      return Optional.of(examined.get(pool));
    } else if (log.size() >= options.tests()) {
      return Optional.empty();
    }
    Optional<Examined> result = examine(pool);
    record(pool, outcomeOf(result), true);
    return result;
  }

  /** The largest test so far in which a sensor was blamed. */
  Optional<Examined> blaming(int sensor) {
    return examined.values().stream()
        .filter(e -> e.positive() && e.evidence().blamed() == sensor)
        .max(
            Comparator.<Examined>comparingInt(e -> e.evidence().scores().size())
                .thenComparingDouble(e -> e.evidence().outcome().score()));
  }

  /** The highest score of each sensor that was in a negative calibrated test. */
  Map<Integer, Double> cleared() {
    return cleared;
  }

  Map<Integer, Verdict> screened() {
    return screened;
  }

  Optional<Look> latest() {
    return Optional.ofNullable(latest);
  }

  List<PoolTest> log() {
    return log;
  }

  private void admit(Pool pool, int count) {
    if (pool.size() < smallestPool()
        || pool.size() > largestPool()
        || !available.containsAll(members(pool))) {
      throw new IllegalArgumentException(
          "The strategy asked for a pool that cannot be tested: " + pool);
    } else if (count > remaining()) {
      throw new IllegalStateException(
          "The strategy asked for " + count + " tests with " + remaining() + " left");
    }
  }

  private Outcome outcome(Pool pool) {
    if (options.statistic() == Statistic.CALIBRATED) {
      return outcomeOf(examine(members(pool)));
    }
    Look look = look(members(pool));
    int[] usable = usable(members(pool), look);
    return usable.length < 2
        ? outcomeOf(Optional.empty())
        : look.observation()
            .compareHalves(
                usable.length == pool.size() ? pool : Pool.of(usable), options.falseAlarmRate());
  }

  private Optional<Examined> examine(List<Integer> pool) {
    Parallel.checkInterrupt();
    if (!fresh && examined.containsKey(pool)) {
      return Optional.of(examined.get(pool));
    }
    Look look = look(pool);
    int[] usable = usable(pool, look);
    if (usable.length < 2 || !look.observation().testable(usable)) {
      return Optional.empty();
    }
    Examined result =
        new Examined(look.observation().examine(usable, options.falseAlarmRate()), look);
    if (!result.positive()) {
      result
          .evidence()
          .scores()
          .forEach((member, score) -> cleared.merge(member, score, Math::max));
    }
    // Fresh stretches are large, so only those that may convict are kept.
    if (!fresh || result.positive()) {
      examined.put(pool, result);
    }
    return Optional.of(result);
  }

  private Look look(List<Integer> pool) {
    Look look = looks.apply(pool);
    screened.putAll(look.screened());
    latest = look;
    return look;
  }

  private static int[] usable(List<Integer> pool, Look look) {
    return pool.stream()
        .filter(member -> !look.screened().containsKey(member))
        .mapToInt(i -> i)
        .toArray();
  }

  private static Outcome outcomeOf(Optional<Examined> result) {
    return result.map(r -> r.evidence().outcome()).orElse(new Outcome(false, 0));
  }

  private static List<Integer> members(Pool pool) {
    return Arrays.stream(pool.members()).boxed().toList();
  }

  private void record(List<Integer> pool, Outcome outcome, boolean confirmation) {
    log.add(new PoolTest(pool.stream().map(zone.sensors()::get).toList(), outcome, confirmation));
  }
}
