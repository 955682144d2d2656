package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** About a window of rows of a zone, as the terms of each channel. */
final class Block {
  final int rows;

  /** By term of the zone, which is a channel times {@link Terms#COUNT} plus its own term. */
  final double[] means;

  private final List<Terms> terms;
  private final int from;

  private Block(List<Terms> terms, int from, int to) {
    this.terms = terms;
    this.from = from;
    rows = to - from;
    means = new double[terms.size() * Terms.COUNT];
    for (int term = 0; term < means.length; term++) {
      double[] values = values(term);
      for (int t = from; t < to; t++) {
        means[term] += values[t] / rows;
      }
    }
  }

  /** Even pieces of about so many rows. */
  static List<Block> cut(List<Terms> terms, int rows) {
    int length = terms.get(0).values[Terms.LEVEL].length;
    int count = Math.max(1, length / rows);
    return IntStream.range(0, count)
        .mapToObj(k -> new Block(terms, k * length / count, (k + 1) * length / count))
        .toList();
  }

  static int level(int channel) {
    return channel * Terms.COUNT + Terms.LEVEL;
  }

  boolean has(int channel) {
    return !Double.isNaN(means[level(channel)]);
  }

  /** A copy of one term's rows. */
  double[] rows(int term) {
    return Arrays.copyOfRange(values(term), from, from + rows);
  }

  /** How far a term moves with its channel's level. A lag's state follows, so it does not. */
  double slope(int term) {
    int channel = term / Terms.COUNT;
    return switch (term % Terms.COUNT) {
      case Terms.LEVEL -> 1;
      case Terms.SQUARE -> terms.get(channel).slopeOfSquare(means[level(channel)]);
      default -> 0;
    };
  }

  /** The share of a lag's state that is a guess, over the stretch that this block was cut from. */
  double guessed(int term) {
    return terms.get(term / Terms.COUNT).guessed[term % Terms.COUNT];
  }

  private double[] values(int term) {
    return terms.get(term / Terms.COUNT).values[term % Terms.COUNT];
  }
}
