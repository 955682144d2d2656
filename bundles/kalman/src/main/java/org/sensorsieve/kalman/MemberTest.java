package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

/** All tests of one member of a pool, calibrated on the pool's held-out data. */
final class MemberTest {
  final TransferTest transfer;
  final SpikeTest spikes;

  /** The share of its held-out variance that the others leave unexplained. */
  final double unexplained;

  private final int member;
  private final ExcessTest excess;

  MemberTest(
      List<List<Measurement>> folds,
      PoolSmoother smoother,
      int member,
      double quantum,
      DailySwing swing) {
    this.member = member;
    List<Measurement> all = folds.stream().flatMap(List::stream).toList();
    transfer =
        new TransferTest(
            folds.stream()
                .map(fold -> fold.stream().map(m -> m.transfers.get(member)).toList())
                .toList());
    excess = new ExcessTest(folds, smoother, member, transfer.witnessed(), quantum, swing);
    spikes = new SpikeTest(all, member, quantum, smoother.framing);
    unexplained =
        all.stream()
            .mapToDouble(
                m ->
                    m.mean(f -> Arrays.stream(f.error).mapToDouble(band -> band[member]).sum())
                        / m.mean(f -> f.variance[member]))
            .average()
            .orElseThrow();
  }

  /** What about a window of frames shows, with the score still to be set. */
  Member read(Measurement seen, Baseline baseline) {
    Map<Symptom, Reading> readings = new EnumMap<>(Symptom.class);
    double variance = seen.mean(frame -> frame.variance[member]);
    if (transfer.witnessed()) {
      double predicted = seen.mean(frame -> frame.predictedVariance[member]);
      transfer.read(seen.transfers.get(member), predicted, readings);
      AstrayTest.read(seen, member, excess.expectedIn(seen, baseline))
          .ifPresent(reading -> readings.put(Symptom.ASTRAY, reading));
      // The signal without the fault, as far as the others can tell.
      variance = unexplained < 0.5 ? predicted / (1 - unexplained) : variance;
    }
    Band band = excess.read(seen, baseline, readings);
    readings.put(Symptom.SPIKE, spikes.read(seen));
    return new Member(new Symptoms(readings, variance), 0, band, spikes.impulsive(seen));
  }
}
