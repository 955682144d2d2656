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
  void observe(Trial trial, boolean positive);

  /** The sets, with weights that sum to 1. */
  List<? extends Hypothesis> hypotheses();

  /** By sensor, the chance of being faulty. */
  double[] marginals();

  /** The bits that a test is expected to tell about the set: H(outcome) − H(outcome | set). */
  default double information(Trial trial) {
    double negative = 0;
    double[] decisive = new double[trial.beta.length + 1];
    for (Hypothesis hypothesis : hypotheses()) {
      int clearest = trial.beta.length;
      double chance = 1 - trial.alpha;
      for (int sensor : hypothesis.faulty()) {
        if (trial.beta[sensor] < chance) {
          chance = trial.beta[sensor];
          clearest = sensor;
        }
      }
      negative += hypothesis.weight() * chance;
      decisive[clearest] += hypothesis.weight();
    }
    double noise = decisive[trial.beta.length] * Rates.entropy(trial.alpha);
    for (int member : trial.members) {
      noise += decisive[member] == 0 ? 0 : decisive[member] * Rates.entropy(trial.beta[member]);
    }
    return Rates.entropy(negative) - noise;
  }
}
