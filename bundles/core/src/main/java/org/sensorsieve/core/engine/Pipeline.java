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

  /** A round that is still to come. */
  interface Coming {
    /**
     * Does the work that the rounds before it are unlikely to change. Any thread may call this, at
     * any time or never; the result is the same.
     */
    default void anticipate() {}

    /** The round itself, in its turn. */
    Diagnosis diagnose();
  }

  /** One round with all pools on one window. */
  Diagnosis diagnose(Window window);

  /** The same for later. This one call may overlap others. */
  default Coming coming(Window window) {
    return () -> diagnose(window);
  }

  /** One round with each pool on its own stretch, or on a budget each group of a rotation. */
  Diagnosis diagnose(Stretches stretches);

  /**
   * Keeps sensors out of all pools, and their verdicts unknown, until the next call.
   *
   * @param outOfService are in someone's hands: their flags and evidence are dropped
   * @param absent have no data for now: they keep all that is known of them, as does a sensor whose
   *     channel is all NaN
   */
  void exclude(Set<Integer> outOfService, Set<Integer> absent);

  /**
   * The structure's temperature for the rounds to come, in any one unit; NaN if it is not known.
   */
  void temperature(double degrees);

  /**
   * Says that a sensor was replaced or recalibrated. Its flag falls, and it is unknown for some
   * windows while its gain, sign, level and noise are learnt as its new baseline.
   */
  void rebaseline(int sensor);

  /** All that later verdicts depend on. */
  Memory memory();

  /**
   * Goes on from a memory, whatever the strategy and options were then. Of one that was made under
   * another model, only the flags and levels of sensors with the same names are taken.
   *
   * @throws org.sensorsieve.core.data.InputException if it is damaged or of a later format; nothing
   *     is changed then
   */
  void recall(Memory memory);

  /** Raises again the flags among these verdicts, where they were stored without a memory. */
  void restore(List<Verdict> verdicts);

  /**
   * The given sensors over a window, as the sensors trusted in the last round reconstruct them; a
   * sensor with no trusted neighbour is left out. Costs about one test for each.
   */
  Map<Integer, Estimate> estimate(Window window, Set<Integer> sensors);
}
