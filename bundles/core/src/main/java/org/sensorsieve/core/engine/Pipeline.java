package org.sensorsieve.core.engine;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;

/**
 * Screen, strategy, confirmation and hold for one stream of windows. Calls must not overlap.
 * Windows have the model's rate and channels, and at least {@code Model.shortestWindow()} samples.
 */
public interface Pipeline {
  /** Supplies fresh data in the sequential mode. */
  @FunctionalInterface
  interface Stretches {
    /**
     * The next window; only the given sensors need hold data. May block, or throw to end the round.
     */
    Window next(Set<Integer> sensors);
  }

  /** One round with all pools on one window. */
  Diagnosis diagnose(Window window);

  /** One round with each pool on its own stretch. */
  Diagnosis diagnose(Stretches stretches);

  /** Keeps these sensors out of all pools, and their verdicts unknown, until the next call. */
  void exclude(Set<Integer> sensors);

  /** Raises again the flags among these verdicts, as after a restart or a change of strategy. */
  void restore(List<Verdict> verdicts);

  /**
   * The given sensors over a window, as the sensors trusted in the last round reconstruct them; a
   * sensor with no trusted neighbour is left out. Costs about one test for each.
   */
  Map<Integer, Estimate> estimate(Window window, Set<Integer> sensors);
}
