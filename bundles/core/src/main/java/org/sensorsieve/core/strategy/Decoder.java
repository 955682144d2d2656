package org.sensorsieve.core.strategy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/**
 * Finds the set of faulty sensors that explains some outcomes at the least cost. A set pays a price
 * for each of its sensors, and for each pool that holds any of them; a positive pool's price is
 * negative. Minimum distance and maximum a posteriori decoding are two such price lists.
 *
 * <p>Up to {@value #MOST_SETS} candidate sets, the answer is exact and ties are drawn at random.
 * Beyond, it is the best of several descents that add, drop and swap one sensor at a time.
 */
public final class Decoder {
  private static final int MOST_SETS = 1 << 20;
  private static final int DESCENTS = 12;
  private static final double TIE = 1e-9;

  private final int[][] pools;
  private final int[][] poolsOf;
  private final double[] poolPrices;
  private final int bound;
  private final RandomGenerator random;

  private final BitSet chosen = new BitSet();
  private final int[] hits;

  /** For a sensor outside the chosen set, what adding it would cost. */
  private final double[] extra;

  private double cost;

  /** The sum of the negative prices that the chosen set has not earned yet. */
  private double unearned;

  private BitSet best = new BitSet();
  private double least;
  private int ties = 1;

  private Decoder(
      int[][] pools, double[] poolPrices, double[] prices, int bound, RandomGenerator random) {
    this.pools = pools;
    this.poolPrices = poolPrices;
    this.bound = bound;
    this.random = random;
    hits = new int[pools.length];
    extra = prices.clone();
    int[] counts = new int[prices.length];
    for (int t = 0; t < pools.length; t++) {
      unearned += Math.min(0, poolPrices[t]);
      for (int sensor : pools[t]) {
        extra[sensor] += poolPrices[t];
        counts[sensor]++;
      }
    }
    poolsOf = new int[prices.length][];
    Arrays.setAll(poolsOf, s -> new int[counts[s]]);
    for (int t = 0; t < pools.length; t++) {
      for (int sensor : pools[t]) {
        poolsOf[sensor][--counts[sensor]] = t;
      }
    }
  }

  /**
   * The cheapest set.
   *
   * @param pools the members of each pool
   * @param prices for each sensor
   * @param bound the most sensors in the set
   */
  public static Set<Integer> cheapest(
      int[][] pools, double[] poolPrices, double[] prices, int bound, RandomGenerator random) {
    Decoder decoder = new Decoder(pools, poolPrices, prices, bound, random);
    if (log2Sets(prices.length, bound) <= Math.log(MOST_SETS) / Math.log(2)) {
      decoder.enumerate(0, Arrays.stream(prices).map(p -> Math.min(0, p)).sum());
    } else {
      decoder.descend();
    }
    return decoder.best.stream().boxed().collect(Collectors.toSet());
  }

  /** The binary logarithm of the number of sets of at most {@code bound} of so many sensors. */
  public static double log2Sets(int sensors, int bound) {
    double term = 0;
    double sum = 0;
    for (int k = 1; k <= Math.min(bound, sensors); k++) {
      term += Math.log((sensors - k + 1.0) / k);
      sum = Math.max(sum, term) + Math.log1p(Math.exp(-Math.abs(sum - term)));
    }
    return sum / Math.log(2);
  }

  private void enumerate(int from, double rebate) {
    if (chosen.cardinality() >= bound || cost + unearned + rebate > least + TIE) {
      return;
    }
    for (int sensor = from; sensor < extra.length; sensor++) {
      add(sensor);
      offer();
      enumerate(sensor + 1, rebate);
      drop(sensor);
    }
  }

  private void descend() {
    for (int descent = 0; descent < DESCENTS; descent++) {
      double before;
      do {
        before = cost;
        fill();
        for (int sensor : chosen.stream().toArray()) {
          drop(sensor);
          addCheapest();
        }
      } while (cost < before - TIE);
      offer();
      for (int sensor : chosen.stream().toArray()) {
        if (random.nextInt(3) == 0) {
          drop(sensor);
        }
      }
      int stranger = random.nextInt(extra.length);
      if (!chosen.get(stranger) && chosen.cardinality() < bound) {
        add(stranger);
      }
    }
  }

  private void fill() {
    boolean added = true;
    while (added && chosen.cardinality() < bound) {
      added = addCheapest();
    }
  }

  /** Adds the sensor that lowers the cost most, if any does. */
  private boolean addCheapest() {
    int pick = -1;
    double lowest = 0;
    int start = random.nextInt(extra.length);
    for (int step = 0; step < extra.length; step++) {
      int sensor = (start + step) % extra.length;
      if (extra[sensor] < lowest - TIE && !chosen.get(sensor)) {
        pick = sensor;
        lowest = extra[sensor];
      }
    }
    if (pick >= 0) {
      add(pick);
    }
    return pick >= 0;
  }

  private void offer() {
    if (cost < least - TIE) {
      least = cost;
      ties = 0;
    }
    if (cost <= least + TIE && random.nextInt(++ties) == 0) {
      best = (BitSet) chosen.clone();
    }
  }

  private void add(int sensor) {
    cost += extra[sensor];
    chosen.set(sensor);
    for (int t : poolsOf[sensor]) {
      if (hits[t]++ == 0) {
        reprice(t, -1);
      }
    }
  }

  private void drop(int sensor) {
    for (int t : poolsOf[sensor]) {
      if (--hits[t] == 0) {
        reprice(t, 1);
      }
    }
    chosen.clear(sensor);
    cost -= extra[sensor];
  }

  private void reprice(int pool, int sign) {
    unearned += sign * Math.min(0, poolPrices[pool]);
    for (int member : pools[pool]) {
      extra[member] += sign * poolPrices[pool];
    }
  }
}
