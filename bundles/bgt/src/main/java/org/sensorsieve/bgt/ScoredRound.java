package org.sensorsieve.bgt;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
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

  private ScoredRound() {}

  /** Whether all sensors can be scored together on one window. */
  static boolean suits(ZoneTester tester) {
    return !tester.freshData()
        && tester.largestPool() >= tester.available().size()
        && tester.options().statistic() == Statistic.CALIBRATED;
  }

  /** Sets the blamed aside until the rest agree; then each of them meets the rest alone. */
  static Findings run(double[] priors, ZoneTester tester) {
    List<Integer> available = tester.available();
    int fewest = Math.max(tester.smallestPool(), available.size() / 2 + 1);
    Set<Integer> pool = new TreeSet<>(available);
    Set<Integer> suspects = new TreeSet<>();
    available.stream()
        .filter(s -> priors[s] > REMEMBERED)
        .limit(Math.max(0, available.size() - fewest))
        .forEach(suspects::add);
    pool.removeAll(suspects);
    double[] chances = priors.clone();
    Map<Set<Integer>, Optional<Observation.Evidence>> seen = new HashMap<>();
    Function<Set<Integer>, Optional<Observation.Evidence>> examine =
        members ->
            seen.computeIfAbsent(
                Set.copyOf(members),
                unused ->
                    tester.remaining() > 0
                        ? tester.examine(Pool.of(members.stream().mapToInt(s -> s).toArray()))
                        : Optional.empty());
    Optional<Observation.Evidence> rest = examine.apply(pool);
    while (rest.isPresent() && rest.get().outcome().positive()) {
      int blamed = rest.get().blamed();
      suspects.add(blamed);
      chances[blamed] = 1;
      pool.remove(blamed);
      rest = pool.size() < fewest ? Optional.empty() : examine.apply(pool);
    }
    if (rest.isPresent()) {
      pool.forEach(s -> chances[s] = 0);
      for (int suspect : suspects) {
        Set<Integer> with = new TreeSet<>(pool);
        with.add(suspect);
        examine
            .apply(with)
            .ifPresent(evidence -> chances[suspect] = evidence.outcome().positive() ? 1 : 0);
      }
    }
    return new Findings(
        Arrays.stream(chances).boxed().toList(),
        suspects.stream().filter(s -> chances[s] > REMEMBERED).collect(Collectors.toSet()));
  }
}
