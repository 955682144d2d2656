package org.sensorsieve.api.strategy;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a round concluded.
 *
 * @param probabilities for every sensor of the network, the probability of being faulty
 * @param faulty the sensors decoded as faulty
 */
public record Findings(List<Double> probabilities, Set<Integer> faulty) {
  /** Copies both collections. */
  public Findings {
    probabilities = List.copyOf(probabilities);
    faulty = Collections.unmodifiableSet(new TreeSet<>(faulty));
  }
}
