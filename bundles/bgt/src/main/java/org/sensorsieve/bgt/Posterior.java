package org.sensorsieve.bgt;

import java.util.List;

/** The joint distribution of the set of faulty sensors, as weighted sets. */
interface Posterior {
  /** One set of faulty sensors and its probability. */
  interface Hypothesis {
    /** The sensors; the caller must not change them. */
    int[] faulty();

    double weight();
  }

  /** Takes an outcome into account. */
  void observe(RatedPool trial, boolean positive);

  /** The sets, with weights that sum to 1. */
  List<? extends Hypothesis> hypotheses();

  /** The weight below which the sets say little: about that of one sample, or 0 if exact. */
  double grain();

  /** By sensor, the chance of being faulty. */
  double[] marginals();
}
