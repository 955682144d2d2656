package org.sensorsieve.diagnosis.structure;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Observation.Evidence;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.TestData;

/**
 * Whether a vibration sensor's fault could be its closest witness's. A wrong witness that nobody
 * else can check passes every test, and makes the sensor that it predicts look wrong.
 */
public final class Rivals {
  /** Those that say only how two signals relate, and so show on either side of a pair. */
  private static final Set<Symptom> MUTUAL =
      Set.of(Symptom.GAIN, Symptom.LAG, Symptom.FLIP, Symptom.ASTRAY);

  /** A prediction that leans on more witnesses than this is bent little by any one. */
  private static final int CLOSEST = 2;

  private final TestData data;
  private final int[] pool;
  private final int accused;
  private final Symptom symptom;
  private final double falseAlarmRate;

  private Rivals(
      TestData data, List<Integer> trusted, int accused, Symptom symptom, double falseAlarmRate) {
    this.data = data;
    this.accused = accused;
    this.symptom = symptom;
    this.falseAlarmRate = falseAlarmRate;
    pool = data.witnesses(Stream.concat(trusted.stream(), Stream.of(accused)).distinct().toList());
  }

  /** Looks at the accused that are not flagged yet. Faults, flags and names are by channel. */
  public static Blame blame(
      Comparisons seen,
      Map<Integer, Explanation> faults,
      IntPredicate flagged,
      IntFunction<String> names,
      double falseAlarmRate) {
    Map<Integer, Verdict> undecided = new HashMap<>();
    faults.forEach(
        (c, fault) -> {
          if (seen.agreed() && !flagged.test(c) && MUTUAL.contains(fault.symptom())) {
            Optional.ofNullable(seen.compared().get(c))
                .flatMap(Comparisons.Compared::alone)
                .or(seen::latest)
                .map(data -> new Rivals(data, seen.trusted(), c, fault.symptom(), falseAlarmRate))
                .flatMap(Rivals::rival)
                .ifPresent(rival -> undecided.putAll(Blame.draw(c, rival, names)));
          }
        });
    return new Blame(Optional.empty(), undecided);
  }

  private Optional<Integer> rival() {
    if (pool.length < ZoneTests.SMALLEST_POOL
        || IntStream.of(pool).noneMatch(c -> c == accused)
        || !data.observation().testable(pool)) {
      return Optional.empty();
    }
    Optional<Reading> shown = reading(data.observation().examine(pool, falseAlarmRate), accused);
    return shown.flatMap(
        fault ->
            data.observation().leansOn(pool, accused).stream()
                .limit(CLOSEST)
                .filter(
                    c ->
                        !clears(reading(without(accused), c), fault, Symptom.limit(falseAlarmRate)))
                .filter(c -> !standsWithout(c, fault))
                .findFirst());
  }

  /** Whether the accused is still wrong by the other witnesses, or by itself. */
  private boolean standsWithout(int rival, Reading fault) {
    Evidence rest = without(rival);
    Optional<Reading> left = reading(rest, accused);
    // A doubt takes less than a conviction: one error is enough to clear it.
    return rest.score(accused) > 1 || (left.isPresent() && !clears(left, fault, 1));
  }

  /** Whether a reading lies nearer to health than to a fault, and so many errors away from that. */
  private boolean clears(Optional<Reading> reading, Reading fault, double errors) {
    double size = Math.abs(fault.value());
    return reading
        .filter(
            r -> {
              double shown = symptom.twoSided() ? Math.abs(r.value()) : r.value();
              return size - shown > Math.max(size / 2, errors * r.error());
            })
        .isPresent();
  }

  private Evidence without(int member) {
    return data.observation()
        .examine(IntStream.of(pool).filter(c -> c != member).toArray(), falseAlarmRate);
  }

  private Optional<Reading> reading(Evidence evidence, int member) {
    return Optional.ofNullable(evidence.members().get(member))
        .flatMap(seen -> seen.symptoms().of(symptom));
  }
}
