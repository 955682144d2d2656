package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.signal.Samples;

/**
 * Finds a set of members whose phases are too far off for a linear step: a reversed sign, or a lag
 * of samples. Turning a set by an angle changes only the terms of M between it and the rest, so for
 * each angle the best set is a cut of a small graph.
 */
final class PhaseSearch {
  /** The lags that are tried either way. From each, a linear step reaches half way to the next. */
  private static final int[] LAGS = {1, 2, 3, 4, 6, 8, 12, 16};

  /**
   * The least gain of log likelihood, as a cell of each band counts it: what a reversed sensor
   * gains whose coherence is a half in one band.
   */
  private static final int LEAST_GAIN = 2;

  /** A correction of some members of the pool. */
  record Turn(List<Integer> members, int lag, boolean reversed, double gain) {}

  private PhaseSearch() {}

  /** The best turn of up to half of the first so many members, if any is worth it. */
  static Optional<Turn> best(List<Agreement> bands, int tested) {
    int p = bands.get(0).size();
    List<Turn> turns = new ArrayList<>();
    double[][] reversal = new double[p][p];
    for (Agreement band : bands) {
      for (int i = 0; i < p; i++) {
        Vectors.add(reversal[i], 4, band.re[i], 0, band.re[i]);
      }
    }
    turns.add(cut(reversal, new double[p], tested, 0));
    for (int lag : LAGS) {
      double[][] even = new double[p][p];
      double[] odd = new double[p];
      for (Agreement band : bands) {
        double loss = 2 * (1 - Math.cos(band.frequency * lag));
        double sine = 2 * Math.sin(band.frequency * lag);
        for (int i = 0; i < p; i++) {
          Vectors.add(even[i], loss, band.re[i], 0, band.re[i]);
          odd[i] -= sine * band.turns[i];
        }
      }
      turns.add(cut(even, odd, tested, lag));
      turns.add(cut(even, Arrays.stream(odd).map(v -> -v).toArray(), tested, -lag));
    }
    return turns.stream()
        .filter(t -> t.gain() > LEAST_GAIN)
        .max(Comparator.comparingDouble(Turn::gain));
  }

  /**
   * A set gains the edges between it and the rest, and its members' own terms. One is grown from
   * each member in turn.
   */
  private static Turn cut(double[][] edges, double[] own, int tested, int lag) {
    double[] alone = new double[tested];
    Arrays.setAll(alone, i -> own[i] + Samples.sum(edges[i]) - edges[i][i]);
    Turn best = new Turn(List.of(), lag, lag == 0, 0);
    int[] order = new int[Math.max(1, tested / 2)];
    for (int first = 0; first < tested; first++) {
      double[] steps = alone.clone();
      double gain = 0;
      for (int count = 0, next = first; count < order.length; count++) {
        order[count] = next;
        gain += steps[next];
        // Each further member must pay a part, or those that are tied to nobody join in.
        double net = gain - count * LEAST_GAIN / (double) LAGS.length;
        if (net > best.gain()) {
          best = new Turn(Arrays.stream(order, 0, count + 1).boxed().toList(), lag, lag == 0, net);
        }
        steps[next] = Double.NEGATIVE_INFINITY;
        Vectors.add(steps, -2, edges[next], 0, edges[next]);
        next = Samples.largest(steps);
      }
    }
    return best;
  }
}
