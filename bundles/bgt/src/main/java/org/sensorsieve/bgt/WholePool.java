package org.sensorsieve.bgt;

import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.engine.ZoneTester;
import org.sensorsieve.core.estimate.Suspect;

/**
 * One round where a test estimates all its members together, and says whom to set aside. That is
 * worth far more than a bit: one test clears a healthy zone or finds any gains and lags in it, and
 * each other fault costs one more.
 */
final class WholePool {
  private WholePool() {}

  /** Whether all sensors can be tested together on one window. */
  static boolean suits(ZoneTester tester) {
    return !tester.freshData()
        && tester.largestPool() >= tester.available().size()
        && tester.options().statistic() == Statistic.CALIBRATED;
  }

  /** Tests all that can witness, and again without each culprit, while most of them are left. */
  static Findings run(int sensors, ZoneTester tester) {
    Set<Integer> left = new TreeSet<>(tester.available());
    int fewest = Math.max(tester.smallestPool(), (left.size() + 1) / 2);
    left.removeAll(tester.apart());
    Set<Integer> faulty = new TreeSet<>();
    while (left.size() >= fewest && tester.remaining() > 0) {
      Optional<Observation.Result> test =
          tester.examine(Pool.of(left.stream().mapToInt(s -> s).toArray()));
      Optional<Suspect> culprit = test.flatMap(Observation.Result::culprit);
      if (culprit.isEmpty()) {
        test.ifPresent(last -> faulty.addAll(last.account().members()));
        break;
      }
      faulty.addAll(culprit.get().members());
      left.removeAll(faulty);
    }
    return new Findings(
        IntStream.range(0, sensors).mapToObj(s -> faulty.contains(s) ? 1.0 : 0.0).toList(), faulty);
  }
}
