package org.sensorsieve.diagnosis.search;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis.PoolTest;
import org.sensorsieve.core.engine.Observation.Result;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.engine.ZoneTester;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.screen.Screened;

/** Runs, counts and remembers the group tests of one zone in one round. */
final class Round implements ZoneTester {
  /** A calibrated test and the data it saw. The evidence lacks any member that was screened out. */
  record Examined(Result result, PoolData data) {
    /** Those to set aside. */
    List<Integer> culprits() {
      return result.culprit().map(Suspect::members).orElse(List.of());
    }

    Passed passed() {
      return new Passed(
          result, data.window().start(), data.window().length() / data.window().rate());
    }
  }

  /** A test without its data: fresh stretches are large. */
  record Passed(Result result, Instant start, double seconds) {}

  /** Alpha is capped here: the bound that adds up the members' rates is loose for a large pool. */
  private static final double MOST_FALSE_POSITIVES = 0.2;

  /**
   * The tests kept back for the trusted and two suspects, and those that a search of an ample
   * budget keeps.
   */
  private static final int LEAST_RESERVE = 3;

  private static final int AMPLE = 12;

  private final Model model;
  private final Zone zone;
  private final ZoneTests tests;
  private final PipelineOptions options;
  private final Criteria criteria;
  private final List<Integer> available;
  private final Set<Integer> apart;
  private final Function<List<Integer>, PoolData> source;
  private final boolean fresh;
  private final List<PoolTest> log;
  private final Map<List<Integer>, Examined> examined = new ConcurrentHashMap<>();
  private final List<Passed> passed = new java.util.concurrent.CopyOnWriteArrayList<>();
  private final Map<Integer, Screened> screened = new ConcurrentHashMap<>();
  private volatile @Nullable PoolData latest;

  /**
   * {@code source} gives the data for a pool: the same window each time, unless it is fresh. Tests
   * already in the log count against the budget.
   */
  Round(
      ZoneSearch search,
      List<Integer> available,
      Set<Integer> apart,
      Function<List<Integer>, PoolData> source,
      boolean fresh,
      List<PoolTest> log) {
    this.log = log;
    model = search.model();
    zone = search.zone();
    tests = search.tests();
    options = search.options();
    this.available = List.copyOf(available);
    criteria = search.criteria();
    this.apart = Set.copyOf(apart);
    this.source = source;
    this.fresh = fresh;
  }

  @Override
  public List<Integer> available() {
    return available;
  }

  @Override
  public Set<Integer> apart() {
    return apart;
  }

  Criteria criteria() {
    return criteria;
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
        options.confirm()
            ? Math.max(Math.min(LEAST_RESERVE, most / 3), Math.min(most / 2, most - AMPLE))
            : 0;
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
    return Math.min(MOST_FALSE_POSITIVES, options.falseAlarmRate() * pool.size());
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
  public Model model() {
    return model;
  }

  @Override
  public PipelineOptions options() {
    return options;
  }

  @Override
  public Window window() {
    return data(available).window();
  }

  @Override
  public Optional<Result> examine(Pool pool) {
    admit(pool, 1);
    Optional<Examined> result = examine(members(pool), List.of());
    record(members(pool), outcomeOf(result), false);
    return result.map(Examined::result);
  }

  @Override
  public void count(Pool pool, Outcome outcome) {
    record(members(pool), outcome, false);
  }

  /**
   * A confirming test; empty if the budget is spent or the data too thin. A known result is free.
   */
  Optional<Examined> confirm(Collection<Integer> members, List<Integer> doubted) {
    List<Integer> pool = members.stream().sorted().toList();
    if (!fresh && examined.containsKey(pool)) {
      return Optional.of(examined.get(pool));
    } else if (log.size() >= options.tests()) {
      return Optional.empty();
    }
    Optional<Examined> result = examine(pool, doubted);
    record(pool, outcomeOf(result), true);
    return result;
  }

  /** Whether a pool's result is there for nothing. */
  boolean knows(Collection<Integer> members) {
    return !fresh && examined.containsKey(members.stream().sorted().toList());
  }

  /** The largest test so far in which some sensors were the culprits. */
  Optional<Examined> blaming(List<Integer> sensors) {
    return examined.values().stream()
        .filter(e -> e.culprits().equals(sensors))
        .max(
            Comparator.<Examined>comparingInt(e -> e.result().members().size())
                .thenComparingDouble(e -> e.result().outcome().score()));
  }

  /** The calibrated tests so far that left no culprit. */
  List<Passed> passed() {
    return passed;
  }

  boolean cleared(int sensor) {
    return passed.stream().anyMatch(test -> test.result().members().containsKey(sensor));
  }

  Map<Integer, Screened> screened() {
    return screened;
  }

  Optional<PoolData> latest() {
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
    // Confirmation takes its evidence from the widest pools, so any narrower one only guides it.
    boolean guide =
        options.confirm()
            && !fresh
            && largestPool() >= available.size()
            && pool.size() < available.size() - 2;
    if (options.statistic() == Statistic.CALIBRATED && !guide) {
      return outcomeOf(examine(members(pool), List.of()));
    }
    PoolData data = data(members(pool));
    int[] usable = usable(members(pool), data);
    if (usable.length < 2) {
      return outcomeOf(Optional.empty());
    } else if (options.statistic() == Statistic.CALIBRATED) {
      Parallel.checkInterrupt();
      return data.observation().testable(usable)
          ? data.observation().search(usable, criteria)
          : outcomeOf(Optional.empty());
    }
    return data.observation()
        .compareHalves(
            usable.length == pool.size() ? pool : Pool.of(usable), options.falseAlarmRate());
  }

  private Optional<Examined> examine(List<Integer> pool, List<Integer> doubted) {
    Parallel.checkInterrupt();
    if (!fresh && examined.containsKey(pool)) {
      return Optional.of(examined.get(pool));
    }
    PoolData data = data(pool);
    int[] usable = usable(pool, data);
    if (usable.length < 2 || !data.observation().testable(usable)) {
      return Optional.empty();
    }
    Examined result = new Examined(data.observation().examine(usable, doubted, criteria), data);
    if (result.culprits().isEmpty()) {
      passed.add(result.passed());
    }
    // Fresh stretches are large, so only those that may convict are kept.
    if (!fresh || !result.culprits().isEmpty()) {
      examined.put(pool, result);
    }
    return Optional.of(result);
  }

  private PoolData data(List<Integer> pool) {
    PoolData data = source.apply(pool);
    screened.putAll(data.screened());
    latest = data;
    return data;
  }

  private static int[] usable(List<Integer> pool, PoolData data) {
    return pool.stream()
        .filter(member -> !data.screened().containsKey(member))
        .mapToInt(i -> i)
        .toArray();
  }

  private static Outcome outcomeOf(Optional<Examined> result) {
    return result.map(r -> r.result().outcome()).orElse(new Outcome(false, 0));
  }

  private static List<Integer> members(Pool pool) {
    return Arrays.stream(pool.members()).boxed().toList();
  }

  private void record(List<Integer> pool, Outcome outcome, boolean confirmation) {
    log.add(new PoolTest(pool.stream().map(zone.sensors()::get).toList(), outcome, confirmation));
  }
}
