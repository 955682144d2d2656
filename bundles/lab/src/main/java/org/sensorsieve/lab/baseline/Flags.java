package org.sensorsieve.lab.baseline;

import java.util.Set;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.PoolTester;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.ZoneTester;

/** What the baselines share. */
final class Flags {
  private Flags() {}

  /** The findings of a method that has no notion of probability. */
  static Findings findings(int sensors, Set<Integer> faulty) {
    return new Findings(
        IntStream.range(0, sensors).mapToObj(s -> faulty.contains(s) ? 1.0 : 0.0).toList(), faulty);
  }

  /** The tester of a method that needs signals, not outcomes alone. */
  static ZoneTester zoneTester(String strategy, PoolTester tester) {
    if (tester instanceof ZoneTester zone && !tester.freshData()) {
      return zone;
    }
    throw new InputException(
        strategy
            + " is not a group test: it needs the signals of all sensors in one window. Run it with"
            + " check or evaluate, or choose cgt, bgt, kf-bgt, joint or hwang.");
  }
}
