package org.sensorsieve.recordings.time;

import java.util.Arrays;

/** Knows rows that were written before, as when a logger's table is collected twice. */
final class RepeatedRows {
  /** The rows that are remembered, in 2 MB. */
  private static final int MEMORY = 1 << 18;

  private long[] hashes = new long[1024];
  private long count;
  private long replayed = -1;
  private double previous = Double.NEGATIVE_INFINITY;

  static long hash(double seconds, double[] values) {
    long hash = Double.doubleToLongBits(seconds);
    for (double value : values) {
      hash = Long.rotateLeft(hash * 0x9e3779b97f4a7c15L, 31) ^ Double.doubleToLongBits(value);
    }
    return hash;
  }

  /** Whether the row came before; if not, it is remembered. */
  boolean isRepeat(double seconds, double[] values, boolean mayShareTime) {
    long hash = hash(seconds, values);
    if (replayed >= 0 && replayed + 1 < count && at(replayed + 1) == hash) {
      replayed++;
      return true;
    }
    long searched = seconds < previous ? MEMORY : seconds == previous && !mayShareTime ? 1 : 0;
    for (replayed = count - 1; replayed >= Math.max(0, count - searched); replayed--) {
      if (at(replayed) == hash) {
        return true;
      }
    }
    replayed = -1;
    previous = seconds;
    if (count == hashes.length && count < MEMORY) {
      hashes = Arrays.copyOf(hashes, 2 * hashes.length);
    }
    hashes[(int) (count++ % MEMORY)] = hash;
    return false;
  }

  private long at(long row) {
    return hashes[(int) (row % MEMORY)];
  }
}
