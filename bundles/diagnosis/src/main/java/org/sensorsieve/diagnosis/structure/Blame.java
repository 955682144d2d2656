package org.sensorsieve.diagnosis.structure;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.TestData;

/**
 * Whether sensors' disagreements can be laid on those sensors, or could be another's or the
 * process's.
 *
 * @param processChange why no sensor is to blame, if several have changed together
 * @param undecided by channel, the verdicts of those that cannot be told apart
 */
public record Blame(Optional<String> processChange, Map<Integer, Verdict> undecided) {
  /** Nothing stands in the way of any accusation. */
  public static final Blame CLEAR = new Blame(Optional.empty(), Map.of());

  /** So many sensors do not go wrong in the same hours by chance. */
  private static final int MANY = 3;

  /** A sensor shares another's change if that one as a witness explains this share of it. */
  private static final double SHARED = 0.5;

  public Blame {
    undecided = Map.copyOf(undecided);
  }

  /** Of slow sensors. Faults, flags and names are by channel. */
  public static Blame of(
      Comparisons seen,
      Map<Integer, Explanation> faults,
      IntPredicate flagged,
      IntFunction<String> names,
      double falseAlarmRate) {
    List<Integer> accused =
        faults.entrySet().stream()
            .filter(e -> !e.getValue().sensorOnly())
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    if (accused.isEmpty() || !seen.agreed() || seen.latest().isEmpty()) {
      return CLEAR;
    }
    Witnesses witnesses = new Witnesses(seen.latest().get(), seen.trusted(), falseAlarmRate);
    List<Integer> fresh = accused.stream().filter(c -> !flagged.test(c)).toList();
    List<Integer> together =
        fresh.size() >= MANY
            ? fresh
            : accused.stream()
                .filter(
                    one ->
                        accused.stream()
                            .anyMatch(
                                other ->
                                    !other.equals(one)
                                        && witnesses.explains(one, other)
                                        && witnesses.explains(other, one)))
                .toList();
    if (!together.isEmpty()) {
      return new Blame(
          Optional.of(
              SensorNames.some(together.stream().map(names::apply).toList())
                  + " have changed together, as when the process changes."),
          Map.of());
    }
    Map<Integer, Verdict> undecided = new HashMap<>();
    for (int c : fresh) {
      witnesses.rival(c).ifPresent(rival -> undecided.putAll(draw(c, rival, names)));
    }
    return new Blame(Optional.empty(), undecided);
  }

  /** The verdicts of two that cannot be told apart. */
  static Map<Integer, Verdict> draw(int one, int other, IntFunction<String> names) {
    String reason =
        names.apply(one)
            + " and "
            + names.apply(other)
            + " disagree, and the others cannot tell which is wrong.";
    return Map.of(
        one,
        Verdict.unknown(names.apply(one), reason),
        other,
        Verdict.unknown(names.apply(other), reason));
  }

  private record Witnesses(TestData data, List<Integer> trusted, double falseAlarmRate) {
    OptionalInt rival(int accused) {
      return data.observation().rival(without(accused, accused).toArray(), accused);
    }

    boolean explains(int witness, int member) {
      return bias(member, IntStream.concat(without(witness, member), IntStream.of(witness)))
          < (1 - SHARED) * bias(member, without(witness, member));
    }

    private double bias(int member, IntStream others) {
      int[] pool = IntStream.concat(others, IntStream.of(member)).sorted().toArray();
      return Optional.ofNullable(
              data.observation().examine(pool, falseAlarmRate).members().get(member))
          .flatMap(seen -> seen.symptoms().of(Symptom.BIAS))
          .map(r -> Math.abs(r.value()))
          .orElse(Double.NaN);
    }

    private IntStream without(int one, int other) {
      return IntStream.of(data.witnesses(trusted)).filter(c -> c != one && c != other);
    }
  }
}
