package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Sensitivity;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.core.model.TrainingReport.SensorFit;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.kalman.cache.Lazy;

/** The smallest faults that the test of a whole zone sees in a stretch like a held-out fold. */
final class Coverage {
  /** The evidence of one fold, and each member's mean variance in it. */
  private record Stretch(ZoneEvidence evidence, List<Double> variances) {}

  private final KalmanZone zone;
  private final PipelineOptions options;
  private final List<MemberModel> members;
  private final List<Stretch> folds = new ArrayList<>();

  Coverage(KalmanZone zone, PipelineOptions options) {
    this.zone = zone;
    this.options = options;
    int[] tested = zone.sensors();
    CrossFit fit = zone.crossFit(tested);
    PoolLikelihood whole = zone.calibrated(tested);
    members = whole.members(true, new Lazy<>(() -> fit));
    List<List<ResponseFit>> responses = fit.responses();
    for (List<Measurement> fold : fit.folds(Integer.MAX_VALUE)) {
      Parallel.checkInterrupt();
      List<PoolResiduals> blocks =
          fold.stream()
              .map(
                  seen ->
                      new PoolResiduals(
                          members, seen, seen, i -> Baseline.TRAINED, options.limit()))
              .toList();
      ZoneEvidence sum = ZoneEvidence.of(channels(), Map.of());
      for (int k = 0; k < fold.size(); k++) {
        Map<Symptom, Scores> scores = blocks.get(k).evidence(channels(), tested, whole.smoother(0));
        scores.put(Symptom.GAIN, gains(responses.get(folds.size()).get(k), tested));
        sum = sum.plus(ZoneEvidence.of(channels(), scores));
      }
      folds.add(
          new Stretch(
              sum,
              Arrays.stream(tested)
                  .mapToObj(
                      c ->
                          blocks.stream()
                              .mapToDouble(b -> b.members.get(c).variance())
                              .average()
                              .orElseThrow())
                  .toList()));
    }
  }

  /** The median over the folds. */
  SensorFit of(int channel) {
    double gainError =
        median(
            fold ->
                fold.evidence()
                    .estimate(Symptom.GAIN, channel)
                    .map(SymptomEstimate::error)
                    .orElse(Double.POSITIVE_INFINITY));
    boolean witnessed = Sensitivity.tellsGain(SymptomEstimate.of(0, 0, gainError, 0));
    return new SensorFit(
        zone.name(channel),
        Math.max(0, 1 - members.get(channel).unexplained),
        witnessed
            ? Math.max(
                smallest(channel, FaultKind.GAIN),
                options.gainTolerance() + Measure.STANDARD_ERRORS * gainError)
            : Double.POSITIVE_INFINITY,
        smallest(channel, FaultKind.NOISE),
        smallest(channel, FaultKind.DRIFT),
        witnessed);
  }

  private Scores gains(ResponseFit fit, int[] tested) {
    ResponseErrors errors = zone.responseErrors();
    return Scores.of(
        channels(),
        tested,
        errors.of(fit, Symptom.GAIN, tested, new double[channels()]),
        errors.passing(Symptom.GAIN),
        i -> 0);
  }

  private double smallest(int channel, FaultKind kind) {
    return median(
        fold ->
            Sensitivity.of(
                    symptom -> fold.evidence().estimate(symptom, channel),
                    fold.variances().get(channel),
                    options.limit())
                .getOrDefault(kind, Double.POSITIVE_INFINITY));
  }

  private double median(ToDoubleFunction<Stretch> of) {
    return Samples.median(folds.stream().mapToDouble(of).toArray());
  }

  private int channels() {
    return zone.zone().sensors().size();
  }
}
