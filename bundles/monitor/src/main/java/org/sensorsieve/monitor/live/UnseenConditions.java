package org.sensorsieve.monitor.live;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.ZoneTests;

/**
 * Tells a slow group that nobody can judge for want of data from one whose data is sound but
 * strange. The first is a matter for the link's alarm, and the second for the model's.
 */
final class UnseenConditions {
  /** As many windows as the link's alarm waits for. */
  private static final int PATIENCE_ROUNDS = 3;

  private int rounds;
  private boolean present;

  /** Whether the last window moved, and yet gave no verdict. */
  boolean present() {
    return present;
  }

  /** The round, with a misfit once that has lasted. */
  Diagnosis review(Diagnosis round, Window window, Set<Integer> excluded) {
    int[] moving =
        IntStream.range(0, window.sensors())
            .filter(
                s ->
                    !excluded.contains(s)
                        && Arrays.stream(window.channel(s))
                                .filter(Double::isFinite)
                                .distinct()
                                .count()
                            > 1)
            .toArray();
    present = moving.length >= ZoneTests.SMALLEST_POOL && allUnknown(round.verdicts());
    // Not by the hold, which stays unsure for some windows after a single strange one.
    boolean strange = present && allUnknown(round.unheld());
    rounds = strange ? Math.min(PATIENCE_ROUNDS, rounds + 1) : 0;
    if (rounds < PATIENCE_ROUNDS || round.misfit().isPresent()) {
      return round;
    }
    return new Diagnosis(
        round.start(),
        round.end(),
        round.verdicts(),
        round.unheld(),
        round.assurances(),
        round.tests(),
        Optional.of(round.verdicts().get(moving[0]).reason()),
        round.structure(),
        round.events());
  }

  private static boolean allUnknown(List<Verdict> verdicts) {
    return verdicts.stream().allMatch(verdict -> verdict.status() == Status.UNKNOWN);
  }
}
