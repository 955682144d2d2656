package org.sensorsieve.diagnosis.search;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Random numbers whose whole state is a seed and a count, so that a restart can go on with them.
 */
public final class CountedRandom implements RandomGenerator {
  private final long seed;
  private long draws;

  public CountedRandom(long seed) {
    this.seed = seed;
  }

  @Override
  public long nextLong() {
    return new SplittableRandom(seed + draws++).nextLong();
  }

  public long draws() {
    return draws;
  }

  public void skipTo(long count) {
    draws = count;
  }
}
