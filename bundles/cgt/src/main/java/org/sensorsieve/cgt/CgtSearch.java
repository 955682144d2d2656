package org.sensorsieve.cgt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.core.strategy.Decoder;

/** Tests one design in every round, so that its pools' gains stay cached, and decodes it. */
final class CgtSearch implements Search {
  private final int sensors;
  private final int bound;
  private final int tests;
  private final boolean balanced;
  private final RandomGenerator random;

  private Design.@Nullable Shape shape;
  private int[][] design = new int[0][];

  CgtSearch(int sensors, int bound, int tests, boolean balanced, RandomGenerator random) {
    this.sensors = sensors;
    this.bound = bound;
    this.tests = tests;
    this.balanced = balanced;
    this.random = random;
  }

  @Override
  public Findings run(PoolTester tester) {
    List<Integer> available = tester.available();
    int size = available.size();
    double prior = Math.min(0.25, bound / 2.0 / sensors);
    List<Double> probabilities = new ArrayList<>(Collections.nCopies(sensors, prior));
    if (size < tester.smallestPool() || tester.remaining() < 1) {
      return new Findings(probabilities, Set.of());
    }
    Design.Shape wanted =
        new Design.Shape(
            size,
            Math.min(tests, tester.remaining()),
            tester.smallestPool(),
            Math.min(size, tester.largestPool()),
            tester.freshData());
    if (!wanted.equals(shape)) {
      shape = wanted;
      design = balanced ? Design.balanced(wanted, bound, random) : Design.half(wanted, random);
    }
    List<Pool> pools =
        Arrays.stream(design)
            .map(row -> Pool.of(Arrays.stream(row).map(available::get).toArray()))
            .toList();
    List<Outcome> outcomes = tester.testAll(pools);
    Set<Integer> faulty =
        decode(design, outcomes, size, bound, random).stream()
            .map(available::get)
            .collect(Collectors.toSet());
    double[] logOdds = evidence(tester, pools, outcomes, faulty);
    for (int sensor : available) {
      double chance = 1 / (1 + (1 - prior) / prior * Math.exp(-logOdds[sensor]));
      probabilities.set(
          sensor, faulty.contains(sensor) ? Math.max(0.5, chance) : Math.min(0.49, chance));
    }
    return new Findings(probabilities, faulty);
  }

  /** The set whose outcomes are nearest in Hamming distance; then the smaller; then by lot. */
  static Set<Integer> decode(
      int[][] design, List<Outcome> outcomes, int size, int bound, RandomGenerator random) {
    double[] prices = new double[size];
    Arrays.fill(prices, 1.0 / (bound + 1));
    double[] distances = outcomes.stream().mapToDouble(o -> o.positive() ? -1 : 1).toArray();
    return Decoder.cheapest(design, distances, prices, bound, random);
  }

  /** Each sensor's log likelihood ratio from the pools that no other decoded sensor is in. */
  private double[] evidence(
      PoolTester tester, List<Pool> pools, List<Outcome> outcomes, Set<Integer> faulty) {
    double[] logOdds = new double[sensors];
    for (int t = 0; t < pools.size(); t++) {
      Pool pool = pools.get(t);
      int[] members = pool.members();
      long hits = Arrays.stream(members).filter(faulty::contains).count();
      double alpha = Math.max(1e-4, tester.falsePositiveRate(pool));
      for (int member : members) {
        if (hits == (faulty.contains(member) ? 1 : 0)) {
          double beta = Math.min(Math.max(1e-4, tester.missRate(pool, member)), 1 - alpha);
          logOdds[member] +=
              Math.log(outcomes.get(t).positive() ? (1 - beta) / alpha : beta / (1 - alpha));
        }
      }
    }
    return logOdds;
  }
}
