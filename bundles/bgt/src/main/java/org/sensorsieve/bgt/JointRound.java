package org.sensorsieve.bgt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;

/** One round of the joint strategy: tests the most informative pool until no sensor is in doubt. */
final class JointRound {
  /** A sensor this sure, either way, needs no further test. */
  private static final double SURE = 0.02;

  /** The bits for which a test is run though no sensor is in doubt, if data is fresh. */
  private static final double WORTHWHILE = 0.12;

  private static final double USELESS = 0.005;

  /** Up to this chance of a fault among them, all unsuspected sensors open the round together. */
  private static final double SWEEP = 0.75;

  /** A fault that one pool missed in this window is mostly missed by the next as well. */
  private static final double MISSED_AGAIN = 0.5;

  private static final int PADDING = 6;

  private static final double REMEMBERED = 0.9 * JointSearch.PERSISTENCE;

  private final double[] priors;
  private final PoolTester tester;
  private final List<Integer> available;
  private final Posterior posterior;
  private final Set<Set<Integer>> seen = new HashSet<>();
  private final BitSet tested = new BitSet();

  /** By sensor, its lowest miss rate in a negative pool; 1 while it was in none. */
  private final double[] cleared;

  private double[] chances;

  JointRound(double[] priors, PoolTester tester, RandomGenerator random) {
    this.priors = priors.clone();
    this.tester = tester;
    available = tester.available();
    double[] odds = new double[priors.length];
    available.forEach(s -> odds[s] = priors[s] / (1 - priors[s]));
    posterior =
        priors.length <= ListedPosterior.MOST_SENSORS
            ? new ListedPosterior(new Prior(odds))
            : new SampledPosterior(new Prior(odds), random);
    chances = posterior.marginals();
    cleared = new double[priors.length];
    Arrays.fill(cleared, 1);
  }

  void run() {
    while (available.size() >= tester.smallestPool() && tester.remaining() > 0) {
      RatedPool trial = next();
      if (trial == null) {
        return;
      }
      boolean positive = tester.test(trial.pool).positive();
      posterior.observe(trial, positive);
      chances = posterior.marginals();
      if (!tester.freshData()) {
        seen.add(Arrays.stream(trial.members).boxed().collect(Collectors.toSet()));
      }
      for (int member : trial.members) {
        tested.set(member);
        if (!positive) {
          cleared[member] = Math.min(cleared[member], trial.beta[member]);
        }
      }
    }
  }

  List<Integer> tested() {
    return tested.stream().boxed().toList();
  }

  Findings findings() {
    double[] all = priors.clone();
    available.forEach(s -> all[s] = Math.min(1, chances[s]));
    return new Findings(
        Arrays.stream(all).boxed().toList(),
        available.stream().filter(s -> all[s] > 0.5).collect(Collectors.toSet()));
  }

  private @Nullable RatedPool next() {
    List<Integer> open = available.stream().filter(s -> !settled(s)).toList();
    if (open.isEmpty() && !tester.freshData()) {
      return null;
    }
    Cores cores = new Cores(posterior, chances, tester);
    RatedPool routine = routine(open, cores);
    if (routine != null) {
      return routine;
    }
    List<Integer> candidates =
        tester.freshData() ? available : available.stream().filter(s -> !trusted(s)).toList();
    RatedPool best = null;
    double most = open.isEmpty() ? WORTHWHILE : USELESS;
    for (List<Integer> core : cores.promising(candidates)) {
      for (RatedPool trial : padded(core)) {
        double bits = cores.information(trial);
        if (bits > most) {
          best = trial;
          most = bits * 1.02;
        }
      }
    }
    if (best != null) {
      return best;
    }
    List<Integer> untested = open.stream().filter(s -> !tested.get(s)).toList();
    return untested.isEmpty() ? null : widest(untested);
  }

  /**
   * The tests of a round in which nothing has changed: all unsuspected sensors together, then the
   * known faults with them. Their pools are the same in every such round.
   */
  private @Nullable RatedPool routine(List<Integer> open, Cores cores) {
    if (open.isEmpty() || open.stream().anyMatch(tested::get)) {
      return null;
    }
    List<Integer> quiet = open.stream().filter(s -> priors[s] < 0.15).toList();
    if (!quiet.isEmpty()) {
      List<Integer> first = quiet.subList(0, Math.min(quiet.size(), tester.largestPool()));
      return cores.chanceOfFault(first) <= SWEEP ? widest(first) : null;
    }
    return open.stream().allMatch(s -> priors[s] >= REMEMBERED) ? widest(open) : null;
  }

  private boolean settled(int sensor) {
    double chance = chances[sensor];
    if (chance < 0.5) {
      return trusted(sensor);
    }
    return tested.get(sensor)
        && (chance > 1 - SURE || (priors[sensor] >= REMEMBERED && chance >= priors[sensor] - SURE));
  }

  /** Whether a sensor was in a negative pool, and nothing else speaks against it. */
  private boolean trusted(int sensor) {
    return cleared[sensor] < 1 && chances[sensor] <= Math.max(SURE, Math.min(priors[sensor], 0.1));
  }

  private @Nullable RatedPool widest(List<Integer> core) {
    List<RatedPool> trials = padded(core.subList(0, Math.min(core.size(), tester.largestPool())));
    return trials.isEmpty() ? null : trials.get(trials.size() - 1);
  }

  /**
   * The core with some, and with all, of the trusted sensors that know something of it. Less
   * padding is offered only where those pools were seen: a miss costs more than a wider filter.
   */
  private List<RatedPool> padded(List<Integer> core) {
    int lead = core.get(0);
    List<Integer> spare =
        available.stream().filter(s -> trusted(s) && tester.affinity(lead, s) > 0).toList();
    Set<List<Integer>> pools = new LinkedHashSet<>();
    for (int padding : new int[] {PADDING, spare.size(), PADDING / 2, 0}) {
      int size = Math.min(core.size() + padding, tester.largestPool());
      if (padding >= Math.min(PADDING, spare.size()) || pools.isEmpty()) {
        List<Integer> members = filled(Padding.pad(core, spare, size, tester), spare);
        if (seen.isEmpty() || !seen.contains(Set.copyOf(members))) {
          pools.add(members);
        }
      }
    }
    return pools.stream().map(this::trial).toList();
  }

  /** Brings a pool up to the smallest size, with the least suspect sensors if none is trusted. */
  private List<Integer> filled(List<Integer> core, List<Integer> spare) {
    int smallest = tester.smallestPool();
    List<Integer> members = Padding.pad(core, spare, smallest, tester);
    if (members.size() >= smallest) {
      return members;
    }
    Stream<Integer> others = available.stream().sorted(Comparator.comparingDouble(s -> chances[s]));
    return Stream.concat(members.stream(), others).distinct().limit(smallest).toList();
  }

  private RatedPool trial(List<Integer> members) {
    Pool pool = Padding.deal(members.stream().sorted().toList());
    return new RatedPool(
        priors.length,
        pool,
        tester.falsePositiveRate(pool),
        member -> {
          double beta = tester.missRate(pool, member);
          boolean missed = !tester.freshData() && cleared[member] < 1;
          return missed ? Math.max(beta, Math.min(MISSED_AGAIN, beta / cleared[member])) : beta;
        });
  }
}
