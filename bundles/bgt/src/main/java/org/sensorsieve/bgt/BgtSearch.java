package org.sensorsieve.bgt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;
import org.sensorsieve.core.strategy.Anytime;
import org.sensorsieve.core.strategy.Decoder;

/** BGT and KF-BGT. Every round starts from the prior. */
final class BgtSearch implements Anytime {
  private static final int KALMAN_POOL = 6;
  private static final double TRUSTED = 0.95;

  /** Draws of a pool before giving up on finding one that this window has not seen. */
  private static final int DRAWS = 12;

  private final int sensors;
  private final BgtOptions options;
  private final boolean kalman;
  private final long seed;

  private final List<int[]> pools = new ArrayList<>();

  /** For each test, minus the log likelihood ratio of a fault in its pool. */
  private final List<Double> prices = new ArrayList<>();

  private Marginals belief;
  private List<Integer> available = List.of();

  BgtSearch(int sensors, BgtOptions options, boolean kalman, RandomGenerator random) {
    this.sensors = sensors;
    this.options = options;
    this.kalman = kalman;
    seed = random.nextLong();
    belief = prior();
  }

  @Override
  public Findings run(PoolTester tester) {
    // The same draws in every round: equal outcomes then lead to the same, cached, pools.
    Random random = new Random(seed);
    belief = prior();
    available = tester.available();
    pools.clear();
    prices.clear();
    Set<Set<Integer>> seen = new HashSet<>();
    Set<Integer> uncleared = new HashSet<>(available);
    double target = 0.5;
    int draws = 0;
    while (available.size() >= tester.smallestPool()
        && tester.remaining() > 0
        && draws++ < DRAWS
        && !settled(uncleared)) {
      List<Integer> members = choose(tester, target, draws > DRAWS / 2, random);
      if (!tester.freshData() && !seen.add(Set.copyOf(members))) {
        continue;
      }
      draws = 0;
      Pool pool = split(members, random);
      double alpha =
          ErrorRates.alpha(
              Double.isNaN(options.alpha()) ? tester.falsePositiveRate(pool) : options.alpha());
      double beta =
          ErrorRates.beta(
              Double.isNaN(options.beta()) ? missRate(tester, pool) : options.beta(), alpha);
      boolean positive = tester.test(pool).positive();
      if (!positive) {
        members.forEach(uncleared::remove);
      }
      pools.add(pool.members());
      prices.add(Math.log(positive ? alpha / (1 - beta) : (1 - alpha) / beta));
      belief.update(pool.members(), positive, alpha, beta);
      // The outcome's variance is greatest at this Ω, which falls to 0 as β nears one half.
      target = Math.min(Math.max((1 - 2 * beta) / (2 * (1 - alpha - beta)), 0.3), 0.7);
    }
    return soFar();
  }

  @Override
  public Findings soFar() {
    List<Double> faulty = IntStream.range(0, sensors).mapToObj(s -> 1 - belief.normal(s)).toList();
    Set<Integer> decoded = options.map() ? mostProbable() : Set.of();
    return new Findings(
        faulty,
        available.stream()
            .filter(
                s -> options.map() ? decoded.contains(s) : belief.normal(s) < options.threshold())
            .collect(Collectors.toSet()));
  }

  /** The state with the greatest likelihood times prior. */
  private Set<Integer> mostProbable() {
    double[] odds = new double[sensors];
    Arrays.fill(odds, Math.log((1 - options.prior()) / options.prior()));
    return Decoder.cheapest(
        pools.toArray(int[][]::new),
        prices.stream().mapToDouble(p -> p).toArray(),
        odds,
        sensors,
        new Random(seed));
  }

  private Marginals prior() {
    double[] normal = new double[sensors];
    Arrays.fill(normal, 1 - options.prior());
    return new Marginals(normal);
  }

  /** Whether little doubt is left, and every sensor was in a negative pool or is convicted. */
  private boolean settled(Set<Integer> uncleared) {
    return uncleared.stream().allMatch(s -> belief.normal(s) < options.threshold())
        && available.stream().mapToDouble(belief::doubt).sum() < options.doubt();
  }

  /** The next pool; to vary it, one of the trusted sensors stays out. */
  private List<Integer> choose(PoolTester tester, double target, boolean vary, Random random) {
    List<Integer> shuffled = new ArrayList<>(available);
    Collections.shuffle(shuffled, random);
    if (vary && shuffled.size() > KALMAN_POOL) {
      shuffled.stream()
          .filter(s -> belief.normal(s) > TRUSTED)
          .findFirst()
          .ifPresent(shuffled::remove);
    }
    int most = tester.largestPool();
    List<Integer> core;
    if (pools.size() < options.opening()) {
      int heads = (int) shuffled.stream().filter(s -> random.nextBoolean()).count();
      core = shuffled.subList(0, Math.min(Math.max(1, heads), most));
    } else {
      // A random start, though not at a sensor that is already convicted: that test says nothing.
      double convicted = options.doubt() / available.size();
      int start = 0;
      while (start + 1 < shuffled.size() && belief.normal(shuffled.get(start)) < convicted) {
        start++;
      }
      Collections.swap(shuffled, 0, start);
      core = belief.greedyPool(shuffled, target, most);
    }
    if (kalman) {
      List<Integer> trusted = shuffled.stream().filter(s -> belief.normal(s) > TRUSTED).toList();
      core = Padding.pad(core, trusted, Math.min(KALMAN_POOL, most), tester);
    }
    if (core.size() >= tester.smallestPool()) {
      return core;
    }
    Set<Integer> padded = new LinkedHashSet<>(core);
    shuffled.stream()
        .sorted(Comparator.comparingDouble(s -> -belief.normal(s)))
        .takeWhile(s -> padded.size() < tester.smallestPool())
        .forEachOrdered(padded::add);
    return List.copyOf(padded);
  }

  /** KF-BGT deals the members out in order of suspicion; BGT tosses a coin for each. */
  private Pool split(List<Integer> members, Random random) {
    List<Integer> order = new ArrayList<>(members);
    Collections.shuffle(order, random);
    int heads = (int) order.stream().filter(s -> random.nextBoolean()).count();
    int cut = Math.max(1, Math.min(heads, order.size() - 1));
    if (kalman) {
      order.sort(Comparator.comparingDouble(belief::normal));
      return Padding.deal(order);
    }
    return new Pool(order.subList(0, cut), order.subList(cut, order.size()));
  }

  /** The members' miss rates, each weighted by its chance of being the faulty one. */
  private double missRate(PoolTester tester, Pool pool) {
    double sum = 0;
    double weights = 0;
    for (int member : pool.members()) {
      double weight = 1 - belief.normal(member);
      sum += weight * tester.missRate(pool, member);
      weights += weight;
    }
    return sum / weights;
  }
}
