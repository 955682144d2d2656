package org.sensorsieve.bgt;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.engine.ZoneTester;

/**
 * One round where a test yields a score for each member and says whom it blames. That is worth far
 * more than a bit: one test clears a healthy zone, and each fault costs about one more.
 */
final class ScoredRound {
  /** A sensor with this prior was faulty in the last round, and starts outside the pool. */
  private static final double REMEMBERED = 0.5 * JointSearch.PERSISTENCE;

  /**
   * Two faulty sensors that agree get their healthy witnesses blamed. That shows in a dearer
   * explanation than this, and then so many other sensors are tried as the first to set aside.
   */
  private static final double SUSPICIOUS_COST = 2.6;

  private static final int OTHER_STARTS = 2;

  /** Sensors that were set aside, and the test of the rest, unless they never agreed. */
  private record Peeled(Set<Integer> aside, Optional<Observation.Evidence> rest) {
    /** One for each sensor, and the score that is left. */
    double cost() {
      return aside.size()
          + rest.map(evidence -> evidence.outcome().score()).orElse(Double.POSITIVE_INFINITY);
    }
  }

  private final ZoneTester tester;
  private final int fewest;
  private final Map<Set<Integer>, Optional<Observation.Evidence>> seen = new HashMap<>();

  private ScoredRound(ZoneTester tester) {
    this.tester = tester;
    fewest = Math.max(tester.smallestPool(), tester.available().size() / 2 + 1);
  }

  /** Whether all sensors can be scored together on one window. */
  static boolean suits(ZoneTester tester) {
    return !tester.freshData()
        && tester.largestPool() >= tester.available().size()
        && tester.options().statistic() == Statistic.CALIBRATED;
  }

  /** Sets the blamed aside until the rest agree; then each of them meets the rest alone. */
  static Findings run(double[] priors, ZoneTester tester) {
    return new ScoredRound(tester).run(priors);
  }

  private Findings run(double[] priors) {
    List<Integer> available = tester.available();
    Set<Integer> known =
        available.stream()
            .filter(s -> priors[s] > REMEMBERED)
            .limit(Math.max(0, available.size() - fewest))
            .collect(Collectors.toSet());
    Peeled peeled = cheapest(known);
    double[] chances = priors.clone();
    peeled.aside().stream().filter(s -> !known.contains(s)).forEach(s -> chances[s] = 1);
    if (peeled.rest().isPresent()) {
      available.stream().filter(s -> !peeled.aside().contains(s)).forEach(s -> chances[s] = 0);
      for (int suspect : peeled.aside()) {
        Set<Integer> others = new TreeSet<>(peeled.aside());
        others.remove(suspect);
        without(others)
            .ifPresent(evidence -> chances[suspect] = evidence.outcome().positive() ? 1 : 0);
      }
    }
    return new Findings(
        Arrays.stream(chances).boxed().toList(),
        peeled.aside().stream().filter(s -> chances[s] > REMEMBERED).collect(Collectors.toSet()));
  }

  private Peeled cheapest(Set<Integer> known) {
    Peeled first = peel(known, Integer.MAX_VALUE);
    Optional<Observation.Evidence> opening = without(known);
    if (first.cost() - known.size() < SUSPICIOUS_COST || opening.isEmpty()) {
      return first;
    }
    Peeled best = first;
    for (int start :
        opening.get().members().keySet().stream()
            .filter(s -> !first.aside().contains(s))
            .sorted(Comparator.comparingDouble(s -> -opening.get().score(s)))
            .limit(OTHER_STARTS)
            .toList()) {
      Set<Integer> aside = new TreeSet<>(known);
      aside.add(start);
      // A new start is worth following only as far as a pair.
      Peeled other = peel(aside, known.size() + 2);
      best = other.cost() < best.cost() ? other : best;
    }
    return best;
  }

  private Peeled peel(Set<Integer> start, int most) {
    Set<Integer> aside = new TreeSet<>(start);
    while (aside.size() <= most && tester.available().size() - aside.size() >= fewest) {
      Optional<Observation.Evidence> rest = without(aside);
      if (rest.isEmpty() || !rest.get().outcome().positive()) {
        return new Peeled(aside, rest);
      }
      aside.add(rest.get().blamed());
    }
    return new Peeled(aside, Optional.empty());
  }

  /** The test of all others; empty if none is left, or the data is too thin. */
  private Optional<Observation.Evidence> without(Set<Integer> aside) {
    return seen.computeIfAbsent(
        Set.copyOf(aside),
        unused ->
            tester.remaining() > 0 && tester.available().size() - aside.size() >= fewest
                ? tester.examine(
                    Pool.of(
                        tester.available().stream()
                            .filter(s -> !aside.contains(s))
                            .mapToInt(s -> s)
                            .toArray()))
                : Optional.empty());
  }
}
