package org.sensorsieve.bgt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sensorsieve.api.strategy.PoolTester;

/** Proposes sets of suspects that hold a fault about half the time, and weighs pools of them. */
final class Cores {
  private static final double TARGET = 0.5;

  private final double[] chances;
  private final PoolTester tester;
  private final double[] weights;
  private final double grain;

  /** By sensor, the hypotheses in which it is faulty. */
  private final int[][] blamedBy;

  Cores(Posterior posterior, double[] chances, PoolTester tester) {
    this.chances = chances;
    this.tester = tester;
    grain = posterior.grain();
    List<? extends Posterior.Hypothesis> hypotheses = posterior.hypotheses();
    weights = new double[hypotheses.size()];
    int[] counts = new int[chances.length];
    for (Posterior.Hypothesis hypothesis : hypotheses) {
      for (int sensor : hypothesis.faulty()) {
        counts[sensor]++;
      }
    }
    blamedBy = new int[chances.length][];
    Arrays.setAll(blamedBy, s -> new int[counts[s]]);
    for (int h = 0; h < weights.length; h++) {
      weights[h] = hypotheses.get(h).weight();
      for (int sensor : hypotheses.get(h).faulty()) {
        blamedBy[sensor][--counts[sensor]] = h;
      }
    }
  }

  /** The chance that any of these sensors is faulty. */
  double chanceOfFault(List<Integer> sensors) {
    double[] left = weights.clone();
    double chance = 0;
    for (int sensor : sensors) {
      chance += gain(sensor, left, chance);
      take(sensor, left);
    }
    return chance;
  }

  /** The bits that a test is expected to tell: H(outcome) − H(outcome | faulty set). */
  double information(RatedPool trial) {
    List<Integer> clearestFirst =
        Arrays.stream(trial.members)
            .boxed()
            .sorted(Comparator.comparingDouble(s -> trial.beta[s]))
            .toList();
    double[] left = weights.clone();
    double chance = 0;
    double negative = 0;
    double noise = 0;
    for (int sensor : clearestFirst) {
      double gain = Math.min(gain(sensor, left, chance), 1 - chance);
      take(sensor, left);
      chance += gain;
      negative += gain * trial.beta[sensor];
      noise += gain * ErrorRates.entropy(trial.beta[sensor]);
    }
    return ErrorRates.entropy(negative + (1 - chance) * (1 - trial.alpha))
        - noise
        - (1 - chance) * ErrorRates.entropy(trial.alpha);
  }

  /** A few different sets of the candidates, those of the likeliest suspects first. */
  Set<List<Integer>> promising(List<Integer> candidates) {
    Set<List<Integer>> cores = new LinkedHashSet<>();
    List<Integer> order = new ArrayList<>(candidates);
    order.sort(Comparator.comparingDouble(s -> -chances[s]));
    List<Integer> unsure = order.stream().filter(s -> chances[s] < 0.7).toList();
    cores.add(gather(unsure));
    if (unsure.size() < order.size()) {
      cores.add(List.of(order.get(order.size() - unsure.size() - 1)));
    }
    if (chances.length <= ListedPosterior.MOST_SENSORS && !unsure.isEmpty()) {
      cores.add(gather(around(unsure.get(0), unsure)));
      cores.add(gather(around(unsure.get(unsure.size() / 2), unsure)));
      List<Integer> reversed = new ArrayList<>(unsure);
      Collections.reverse(reversed);
      cores.add(gather(reversed));
    }
    cores.remove(List.<Integer>of());
    return cores;
  }

  /** The sensors by what they say about one of them, as neighbours make each other visible. */
  private List<Integer> around(int centre, List<Integer> sensors) {
    return sensors.stream()
        .sorted(Comparator.comparingDouble(s -> s == centre ? -2 : -tester.affinity(centre, s)))
        .toList();
  }

  /** Takes each sensor in turn unless it moves the chance of a fault away from the target. */
  private List<Integer> gather(List<Integer> order) {
    double[] left = weights.clone();
    List<Integer> core = new ArrayList<>();
    double chance = 0;
    for (int sensor : order) {
      if (chance >= TARGET || core.size() == tester.largestPool()) {
        break;
      }
      double gain = gain(sensor, left, chance);
      if (chance + gain / 2 <= TARGET) {
        chance += gain;
        take(sensor, left);
        core.add(sensor);
      }
    }
    return core;
  }

  /**
   * The chance that this sensor is faulty while none taken so far is. Where few samples blame it,
   * it counts as independent of them; else every sensor that no sample blames would come free.
   */
  private double gain(int sensor, double[] left, double chance) {
    double alone = grain * (1 - chance);
    double all = grain;
    for (int h : blamedBy[sensor]) {
      alone += left[h];
      all += weights[h];
    }
    return all == 0 ? 0 : chances[sensor] * alone / all;
  }

  private void take(int sensor, double[] left) {
    for (int h : blamedBy[sensor]) {
      left[h] = 0;
    }
  }
}
