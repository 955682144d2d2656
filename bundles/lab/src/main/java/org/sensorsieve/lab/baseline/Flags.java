package org.sensorsieve.lab.baseline;

import java.util.Set;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;

/** Findings of a method that has no notion of probability. */
final class Flags {
  private Flags() {}

  static Findings findings(int sensors, Set<Integer> faulty) {
    return new Findings(
        IntStream.range(0, sensors).mapToObj(s -> faulty.contains(s) ? 1.0 : 0.0).toList(), faulty);
  }
}
