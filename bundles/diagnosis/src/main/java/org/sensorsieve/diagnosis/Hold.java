package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.PipelineOptions;

/** Turns one sensor's verdicts of single rounds into a flag that does not chatter. */
final class Hold {
  private static final int MOST_VOTES = 8;
  private static final double CLEAR_CASE = 0.96;

  private final Delay delay;
  private final Deque<Verdict> recent = new ArrayDeque<>();
  private Instant onset = Instant.EPOCH;

  Hold(PipelineOptions options) {
    delay = new Delay(options.onDelay(), options.offDelay());
  }

  void restore(Verdict verdict) {
    recent.clear();
    remember(verdict);
    delay.raise();
  }

  /** A round that is unknown or only suspect is shown as such, and changes nothing. */
  Verdict add(Verdict round) {
    if (round.status() == Status.UNKNOWN || (round.status() == Status.SUSPECT && !delay.raised())) {
      return round;
    }
    boolean faulty = round.status() != Status.OK;
    delay.add(faulty);
    if (faulty) {
      remember(round);
      // Compression shows only in the rare window with large swings, so a clear case counts twice.
      // The screen's certain verdict is clipping, which one overload can cause.
      if (kind(round) == FaultKind.NONLINEAR
          && round.probability() > CLEAR_CASE
          && round.probability() < 1) {
        delay.add(true);
      }
    } else if (!delay.pending()) {
      recent.clear();
    }
    if (!faulty && !delay.raised()) {
      return round;
    }
    // The kind is the one most windows saw, so that it does not chatter either.
    Verdict typical =
        recent.stream()
            .max(
                Comparator.comparingLong(
                    v -> recent.stream().filter(other -> kind(other) == kind(v)).count()))
            .orElseThrow();
    Optional<Fault> fault = typical.fault().map(f -> new Fault(f.kind(), f.size(), onset));
    return new Verdict(
        round.sensor(),
        delay.raised() ? Status.FAULTY : Status.SUSPECT,
        faulty ? round.probability() : typical.probability(),
        fault,
        typical.reason());
  }

  private void remember(Verdict verdict) {
    if (recent.isEmpty()) {
      onset = verdict.fault().map(Fault::onset).orElse(onset);
    } else if (recent.size() == MOST_VOTES) {
      recent.removeLast();
    }
    recent.addFirst(verdict);
  }

  private static FaultKind kind(Verdict verdict) {
    return verdict.fault().map(Fault::kind).orElse(FaultKind.OTHER);
  }
}
