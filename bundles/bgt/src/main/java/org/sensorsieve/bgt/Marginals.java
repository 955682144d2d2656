package org.sensorsieve.bgt;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The paper's belief: each sensor's chance of being normal, taken as independent of the rest. */
final class Marginals {
  /** Keeps a chance off 0 and 1, from where no outcome could bring it back. */
  private static final double MARGIN = 1e-12;

  private final double[] normal;

  Marginals(double[] normal) {
    this.normal = normal.clone();
  }

  double normal(int sensor) {
    return normal[sensor];
  }

  /** The chance that a sensor is misjudged. */
  double doubt(int sensor) {
    return Math.min(normal[sensor], 1 - normal[sensor]);
  }

  /**
   * P ← 1 − (1 − P) L / Δ for each member, with Δ = L (1 − Ω) + L₀ Ω. Ω is the product of the
   * members' P; L and L₀ are the outcome's likelihoods with and without a fault in the pool.
   */
  void update(int[] members, boolean positive, double alpha, double beta) {
    double omega = 1;
    for (int member : members) {
      omega *= normal[member];
    }
    double likelihood = positive ? 1 - beta : beta;
    double delta = likelihood * (1 - omega) + (positive ? alpha : 1 - alpha) * omega;
    for (int member : members) {
      double updated = 1 - (1 - normal[member]) * likelihood / delta;
      normal[member] = Math.min(Math.max(updated, MARGIN), 1 - MARGIN);
    }
  }

  /**
   * The paper's greedy pool: from the first candidate on, adds whichever sensor brings Ω closest to
   * the target, until none brings it closer.
   */
  List<Integer> greedyPool(List<Integer> candidates, double target, int most) {
    List<Integer> pool = new ArrayList<>(candidates.subList(0, 1));
    List<Integer> rest = new ArrayList<>(candidates.subList(1, candidates.size()));
    rest.sort(Comparator.comparingDouble(this::normal));
    double omega = normal[pool.get(0)];
    while (pool.size() < most && !rest.isEmpty()) {
      int at = 0;
      while (at + 1 < rest.size() && omega * normal[rest.get(at)] < target) {
        at++;
      }
      if (at > 0 && miss(omega, rest.get(at - 1), target) < miss(omega, rest.get(at), target)) {
        at--;
      }
      if (miss(omega, rest.get(at), target) >= Math.abs(omega - target)) {
        break;
      }
      omega *= normal[rest.get(at)];
      pool.add(rest.remove(at));
    }
    return pool;
  }

  private double miss(double omega, int sensor, double target) {
    return Math.abs(omega * normal[sensor] - target);
  }
}
