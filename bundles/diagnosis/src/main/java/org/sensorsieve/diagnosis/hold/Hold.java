package org.sensorsieve.diagnosis.hold;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.PipelineOptions;

/**
 * Turns one sensor's verdicts of single rounds into a flag that does not chatter.
 *
 * @param recent the last faulty verdicts, newest first
 * @param onset that of the first of them, or of the first since another kind took over
 * @param unsure the decided windows that must still pass, after one that could not tell, until it
 *     is ok
 */
public record Hold(Delay delay, List<Verdict> recent, Instant onset, int unsure) {
  public static final Hold CLEAR = new Hold(Delay.CLEAR, List.of(), Instant.EPOCH, 0);

  /**
   * The kind that is shown is the commonest of so many windows, so that it does not chatter either.
   */
  private static final int MOST_VOTES = 8;

  public Hold {
    recent = List.copyOf(recent);
  }

  /** A flag that is already up. */
  public static Hold raised(Verdict flag) {
    return CLEAR.remembering(flag, Delay.RAISED);
  }

  /**
   * The hold after a round. One that is unknown or only suspect changes nothing.
   *
   * @param creeps whether the fault grows, so that this round dates it better than the first did
   */
  public Hold add(Verdict round, boolean creeps, PipelineOptions options) {
    if (passes(round)) {
      return this;
    } else if (round.status() != Status.OK) {
      Hold next = remembering(round, delay.add(true, options));
      return creeps
          ? new Hold(next.delay, next.recent, round.fault().map(Fault::onset).orElse(onset), unsure)
          : next;
    }
    Delay next = delay.add(false, options);
    int left = Math.max(0, unsure - 1);
    return next.pending()
        ? new Hold(next, recent, onset, left)
        : new Hold(next, List.of(), Instant.EPOCH, left);
  }

  /**
   * After a round whose test could not tell, and in which neither the screen nor the history held
   * anything against the sensor. That counts towards clearing a flag, but gives no ok: at the edge
   * of what training saw, ok would come and go.
   */
  public Hold undecided(PipelineOptions options) {
    Delay next = delay.raised() ? delay.add(false, options) : delay;
    return next.pending()
        ? new Hold(next, recent, onset, options.offDelay())
        : new Hold(next, List.of(), Instant.EPOCH, options.offDelay());
  }

  /** What to publish for the round that was just added. */
  public Verdict shown(Verdict round) {
    boolean faulty = round.status() != Status.OK;
    if (!faulty && !delay.raised() && unsure > 0) {
      return Verdict.unknown(
          round.sensor(), "The conditions have only just come back inside those seen in training.");
    } else if (passes(round) || (!faulty && !delay.raised())) {
      return round;
    }
    Verdict typical =
        recent.stream()
            .max(
                Comparator.comparingLong(
                    v -> recent.stream().filter(other -> kind(other) == kind(v)).count()))
            .orElseThrow();
    return new Verdict(
        round.sensor(),
        delay.raised() ? Status.FAULTY : Status.SUSPECT,
        faulty ? round.probability() : typical.probability(),
        typical.fault().map(f -> new Fault(f.kind(), f.size(), onset)),
        typical.reason());
  }

  private boolean passes(Verdict round) {
    return round.status() == Status.UNKNOWN
        || (round.status() == Status.SUSPECT && !delay.raised());
  }

  private Hold remembering(Verdict verdict, Delay next) {
    List<Verdict> votes =
        Stream.concat(Stream.of(verdict), recent.stream()).limit(MOST_VOTES).toList();
    return new Hold(
        next,
        votes,
        beginning(votes).flatMap(Verdict::fault).map(Fault::onset).orElse(onset),
        unsure);
  }

  /**
   * The verdict that dates the fault anew, if one does: the very first, or the first of a new kind
   * that has now held half the votes in a row. One odd window at the start was no fault of its own.
   */
  private static Optional<Verdict> beginning(List<Verdict> votes) {
    int run = MOST_VOTES / 2;
    FaultKind newest = kind(votes.get(0));
    boolean takenOver =
        votes.size() > run + 1
            && IntStream.range(0, votes.size())
                .allMatch(v -> (kind(votes.get(v)) == newest) == (v < run));
    return takenOver
        ? Optional.of(votes.get(run - 1))
        : Optional.of(votes.get(0)).filter(first -> votes.size() == 1);
  }

  private static FaultKind kind(Verdict verdict) {
    return verdict.fault().map(Fault::kind).orElse(FaultKind.OTHER);
  }
}
