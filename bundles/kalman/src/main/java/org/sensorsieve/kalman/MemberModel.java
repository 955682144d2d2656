package org.sensorsieve.kalman;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;

/** What the residual of one member of a pool is like while it is sound, from held-out data. */
final class MemberModel {
  /** The tests that need witnesses. */
  private record Witnessed(Treble treble, Bursts bursts, LostCorrelation correlation) {}

  final Spikes spikes;

  /** The share of its held-out variance that the others leave unexplained. */
  final double unexplained;

  /** Whether its correlation with their prediction exceeds a half in some octave. */
  final boolean witnessed;

  private final int member;
  private final AddedSignal added;
  private final Optional<Witnessed> tests;

  MemberModel(
      List<List<Measurement>> folds,
      PoolSmoother smoother,
      int member,
      double quantum,
      DailySwing swing) {
    this.member = member;
    List<Measurement> all = folds.stream().flatMap(List::stream).toList();
    witnessed =
        IntStream.range(0, smoother.framing.bands())
            .mapToDouble(b -> mean(all, m -> m.mean(f -> f.correlation(b, member))))
            .anyMatch(correlation -> 2 * correlation > 1);
    added = new AddedSignal(folds, smoother, member, witnessed, quantum, swing);
    tests =
        witnessed
            ? Optional.of(
                new Witnessed(
                    new Treble(all, member, smoother.framing),
                    new Bursts(all, member),
                    new LostCorrelation(all, member)))
            : Optional.empty();
    spikes = new Spikes(all, member, quantum, smoother.framing);
    unexplained = mean(all, m -> m.residual(member) / m.mean(f -> f.variance[member]));
  }

  /** Puts what about a window of frames shows into the readings, and tells the rest. */
  Member read(
      Measurement seen, Baseline baseline, double limit, Map<Symptom, SymptomEstimate> estimates) {
    Band band = added.read(seen, baseline, limit, estimates);
    if (tests.isPresent()) {
      estimates.put(Symptom.RESPONSE, tests.get().treble().read(seen));
      SymptomEstimate burst = tests.get().bursts().read(seen);
      double inOneBand =
          Objects.requireNonNull(estimates.get(Symptom.BAND)).significance(Symptom.BAND);
      if (burst.significance(Symptom.BAND) > Math.max(limit, inOneBand)) {
        estimates.put(Symptom.BAND, burst);
        band = Band.ALL;
      }
      Optional<SymptomEstimate> lost = tests.get().correlation().read(seen);
      lost.ifPresent(estimate -> estimates.put(Symptom.DECORRELATION, estimate));
      if (lost.isPresent() && lost.get().value() > LostCorrelation.DISTURBING) {
        // An added signal does not explain why the predicted one is gone.
        estimates.keySet().removeAll(List.of(Symptom.NOISE, Symptom.DRIFT));
      }
    }
    estimates.put(Symptom.SPIKE, spikes.read(seen));
    return new Member(
        witnessed,
        variance(seen),
        seen.residual(member),
        band,
        spikes.impulsive(seen),
        Optional.empty());
  }

  /** That of its signal without any fault, as far as the others can tell. */
  double variance(Measurement seen) {
    return unexplained < 0.5
        ? seen.mean(frame -> frame.predictedVariance[member]) / (1 - unexplained)
        : seen.mean(frame -> frame.variance[member]);
  }

  private static double mean(List<Measurement> all, ToDoubleFunction<Measurement> of) {
    return all.stream().mapToDouble(of).average().orElseThrow();
  }
}
