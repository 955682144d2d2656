package org.sensorsieve.core.estimate;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the set of channels whose shared value explains most for its price. A set explains (1'u)² /
 * 1'J1, and what its members say of each other cancels in both sums. A set is grown from each
 * channel in turn, and the best is then improved one member at a time.
 */
final class SetSearch {
  private final Quadratic seen;
  private final int[] open;
  private final int fewest;
  private final double[] prices;

  /** Takes the channels that may be members, and the price of each size up to the largest. */
  SetSearch(Quadratic seen, int[] open, int fewest, double[] prices) {
    this.fewest = fewest;
    this.seen = seen;
    this.open = IntStream.of(open).filter(c -> seen.information[c][c] > 0).toArray();
    this.prices = prices;
  }

  Optional<List<Integer>> best() {
    int most = Math.min(prices.length - 1, open.length);
    if (most < fewest) {
      return Optional.empty();
    }
    boolean[] best = new boolean[seen.size()];
    double merit = Double.NEGATIVE_INFINITY;
    for (int first : open) {
      Members set = new Members();
      set.toggle(first);
      while (set.count < most) {
        set.toggle(set.bestChange(true));
        if (set.count >= fewest && set.merit(-1) > merit) {
          merit = set.merit(-1);
          best = set.in.clone();
        }
      }
    }
    Members set = new Members();
    for (int c : open) {
      if (best[c]) {
        set.toggle(c);
      }
    }
    for (int step = 0; step < open.length; step++) {
      int change = set.bestChange(false);
      if (change < 0 || !(set.merit(change) > set.merit(-1))) {
        break;
      }
      set.toggle(change);
    }
    return Optional.of(IntStream.of(open).filter(c -> set.in[c]).boxed().toList());
  }

  /** A set with its running sums. */
  private final class Members {
    private final boolean[] in = new boolean[seen.size()];
    private final double[] ties = new double[seen.size()];
    private double score;
    private double information;
    private double own;
    private int count;

    void toggle(int channel) {
      int sign = in[channel] ? -1 : 1;
      double[] row = seen.information[channel];
      score += sign * seen.score[channel];
      information += 2 * sign * ties[channel] + row[channel];
      own += sign * row[channel];
      count += sign;
      in[channel] = !in[channel];
      for (int j = 0; j < ties.length; j++) {
        ties[j] += sign * row[j];
      }
    }

    /** With a channel added or taken out; as it is for -1. */
    double merit(int change) {
      int sign = change < 0 ? 0 : in[change] ? -1 : 1;
      int at = Math.max(0, change);
      double diagonal = seen.information[at][at];
      double sum = score + sign * seen.score[at];
      double shared = information + 2 * sign * ties[at] + sign * sign * diagonal;
      if ((sign < 0 && count == fewest) || count + sign >= prices.length) {
        return Double.NEGATIVE_INFINITY;
      }
      return (Quadratic.informs(shared, own + sign * diagonal) ? sum * sum / shared : 0)
          - prices[count + sign];
    }

    int bestChange(boolean onlyAdding) {
      int best = -1;
      double most = Double.NEGATIVE_INFINITY;
      for (int c : open) {
        double merit = onlyAdding && in[c] ? Double.NEGATIVE_INFINITY : merit(c);
        if (merit > most) {
          most = merit;
          best = c;
        }
      }
      return best;
    }
  }
}
