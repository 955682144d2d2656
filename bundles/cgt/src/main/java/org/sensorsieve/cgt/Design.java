package org.sensorsieve.cgt;

import java.util.BitSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws measurement matrices, as the ascending members of each pool. */
final class Design {
  /** Small designs differ much in quality, so the best of several is taken. */
  private static final int SMALL = 64;

  private static final int DRAWS = 24;

  /**
   * What a design must fit.
   *
   * @param repeats whether a pool may occur twice
   */
  record Shape(int sensors, int pools, int smallest, int largest, boolean repeats) {}

  private Design() {}

  /** The paper's design: each sensor is in each pool with probability one half. */
  static int[][] half(Shape shape, RandomGenerator random) {
    BitSet[] rows = empty(shape.pools());
    for (BitSet row : rows) {
      IntStream.range(0, shape.sensors()).filter(s -> random.nextBoolean()).forEach(row::set);
    }
    return fit(rows, shape, random);
  }

  /**
   * Every sensor is in equally many pools, so many that a pool is positive about half the time when
   * {@code bound} sensors are faulty, and any two sensors share few of them.
   */
  static int[][] balanced(Shape shape, int bound, RandomGenerator random) {
    double size = shape.sensors() * (1 - Math.pow(2, -1.0 / bound));
    size = Math.min(shape.largest(), Math.max(shape.smallest(), size));
    int weight = (int) Math.max(1, Math.round(size * shape.pools() / shape.sensors()));
    BitSet[] best = deal(shape, weight, random);
    if (shape.sensors() <= SMALL && shape.pools() <= SMALL) {
      double least = overlap(best, shape.sensors());
      for (int draw = 1; draw < DRAWS; draw++) {
        BitSet[] rows = deal(shape, weight, random);
        double overlap = overlap(rows, shape.sensors());
        if (overlap < least) {
          least = overlap;
          best = rows;
        }
      }
    }
    return fit(best, shape, random);
  }

  /** Puts each sensor in the emptiest pools, and among those where it meets fewest old partners. */
  private static BitSet[] deal(Shape shape, int weight, RandomGenerator random) {
    BitSet[] rows = empty(shape.pools());
    int[] sizes = new int[rows.length];
    BitSet met = new BitSet();
    for (int sensor = 0; sensor < shape.sensors(); sensor++) {
      met.clear();
      for (int placed = 0; placed < weight; placed++) {
        int pick = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int t = 0; t < rows.length; t++) {
          if (sizes[t] < least && sizes[t] < shape.largest() && !rows[t].get(sensor)) {
            double load = sizes[t] + random.nextDouble() + (rows[t].intersects(met) ? 1 : 0);
            if (load < least) {
              least = load;
              pick = t;
            }
          }
        }
        if (pick < 0) {
          break;
        }
        met.or(rows[pick]);
        rows[pick].set(sensor);
        sizes[pick]++;
        if (placed + 1 >= (long) shape.largest() * rows.length / shape.sensors()) {
          break; // More would leave no room for the last sensors.
        }
      }
    }
    return rows;
  }

  /** Grows steeply with the number of pools that two sensors share. */
  private static double overlap(BitSet[] rows, int sensors) {
    long[] columns = new long[sensors];
    for (int t = 0; t < rows.length; t++) {
      long bit = 1L << t;
      rows[t].stream().forEach(s -> columns[s] |= bit);
    }
    double sum = 0;
    for (int a = 0; a < sensors; a++) {
      for (int b = 0; b < a; b++) {
        sum += Math.scalb(1.0, 2 * Long.bitCount(columns[a] & columns[b]));
      }
    }
    return sum;
  }

  private static int[][] fit(BitSet[] rows, Shape shape, RandomGenerator random) {
    for (BitSet row : rows) {
      while (row.cardinality() < shape.smallest()) {
        row.set(random.nextInt(shape.sensors()));
      }
      while (row.cardinality() > shape.largest()) {
        row.clear(random.nextInt(shape.sensors()));
      }
    }
    Stream<BitSet> kept = shape.repeats() ? Stream.of(rows) : Stream.of(rows).distinct();
    return kept.map(row -> row.stream().toArray()).toArray(int[][]::new);
  }

  private static BitSet[] empty(int pools) {
    return Stream.generate(BitSet::new).limit(pools).toArray(BitSet[]::new);
  }
}
