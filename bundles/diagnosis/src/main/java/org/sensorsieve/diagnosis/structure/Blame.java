package org.sensorsieve.diagnosis.structure;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Symptom;

/**
 * Whether a slow sensor's disagreement can be laid on that sensor, or could be another's or the
 * process's.
 */
public final class Blame {
  /** So many sensors do not go wrong in the same hours by chance. */
  private static final int MANY = 3;

  /** A sensor shares another's change if that one as a witness explains this share of it. */
  private static final double SHARED = 0.5;

  private final Observation observation;
  private final int[] trusted;
  private final double falseAlarmRate;

  public Blame(Observation observation, int[] trusted, double falseAlarmRate) {
    this.observation = observation;
    this.trusted = trusted.clone();
    this.falseAlarmRate = falseAlarmRate;
  }

  /** The witness that could as well be the wrong one. */
  public OptionalInt rival(int accused) {
    return observation.rival(without(accused), accused);
  }

  /**
   * The sensors that have changed together, if any have. Those with a raised flag are not {@code
   * fresh}.
   */
  public Set<Integer> together(Set<Integer> accused, Set<Integer> fresh) {
    if (fresh.size() >= MANY) {
      return fresh;
    }
    Set<Integer> together = new TreeSet<>();
    for (int one : accused) {
      for (int other : accused) {
        if (one < other && explains(one, other) && explains(other, one)) {
          together.addAll(List.of(one, other));
        }
      }
    }
    return together;
  }

  private boolean explains(int witness, int member) {
    int[] others = IntStream.of(without(witness)).filter(c -> c != member).toArray();
    return bias(member, others, witness) < (1 - SHARED) * bias(member, others, member);
  }

  private double bias(int member, int[] others, int further) {
    int[] pool =
        IntStream.concat(IntStream.of(others), IntStream.of(member, further))
            .distinct()
            .sorted()
            .toArray();
    return Optional.ofNullable(observation.examine(pool, falseAlarmRate).members().get(member))
        .flatMap(seen -> seen.symptoms().of(Symptom.BIAS))
        .map(r -> Math.abs(r.value()))
        .orElse(Double.NaN);
  }

  private int[] without(int channel) {
    return IntStream.of(trusted).filter(c -> c != channel).toArray();
  }
}
