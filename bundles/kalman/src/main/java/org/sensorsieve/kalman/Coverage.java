package org.sensorsieve.kalman;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;
import org.sensorsieve.core.model.TrainingReport.SensorFit;
import org.sensorsieve.core.signal.Samples;

/** The smallest faults that the test of a whole zone sees in a stretch like a held-out fold. */
final class Coverage {

  private final KalmanZone zone;
  private final CalibratedTest test;
  private final List<List<Measurement>> folds;

  Coverage(KalmanZone zone) {
    this.zone = zone;
    test = zone.calibrated(zone.sensors());
    folds = zone.crossFit(zone.sensors()).folds(Integer.MAX_VALUE);
  }

  /** The median over the folds. */
  SensorFit of(int channel, PipelineOptions options) {
    Parallel.checkInterrupt();
    MemberTest member = test.member(channel);
    double limit = Symptom.limit(options.falseAlarmRate());
    List<Symptoms> sums =
        folds.stream()
            .map(
                fold ->
                    Symptoms.sum(
                        fold.stream()
                            .map(block -> member.read(block, Baseline.TRAINED).symptoms())
                            .toList()))
            .toList();
    ToDoubleFunction<FaultKind> smallest =
        kind ->
            Samples.median(
                sums.stream()
                    .mapToDouble(
                        sum -> sum.smallestSeen(limit).getOrDefault(kind, Double.POSITIVE_INFINITY))
                    .toArray());
    double margin =
        Measure.STANDARD_ERRORS
            * Samples.median(
                sums.stream()
                    .mapToDouble(sum -> sum.of(Symptom.GAIN).map(Reading::error).orElse(0.0))
                    .toArray());
    return new SensorFit(
        zone.name(channel),
        Math.max(0, 1 - member.unexplained),
        Math.max(
            smallest.applyAsDouble(FaultKind.GAIN), Math.min(1, options.gainTolerance() + margin)),
        smallest.applyAsDouble(FaultKind.NOISE),
        smallest.applyAsDouble(FaultKind.DRIFT),
        member.transfer.witnessed());
  }
}
