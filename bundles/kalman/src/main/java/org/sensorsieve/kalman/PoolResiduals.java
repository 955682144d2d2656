package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;

/**
 * What is left in the residuals of a pool's members in one piece of a window, once gains, lags and
 * signs are undone: each member's own symptoms.
 */
final class PoolResiduals {
  /** Those that two sensors show alike if they witness only each other. */
  private static final List<Symptom> MUTUAL =
      List.of(Symptom.NOISE, Symptom.DRIFT, Symptom.BAND, Symptom.DECORRELATION);

  /** By position in the pool. */
  final List<Member> members = new ArrayList<>();

  private final List<Map<Symptom, SymptomEstimate>> estimates = new ArrayList<>();

  /** The corrected measurement is the raw one itself if nothing was undone. */
  PoolResiduals(
      List<MemberModel> models,
      Measurement raw,
      Measurement corrected,
      IntFunction<Baseline> baselines,
      double limit) {
    for (int i = 0; i < models.size(); i++) {
      Map<Symptom, SymptomEstimate> own = new EnumMap<>(Symptom.class);
      members.add(models.get(i).read(corrected, baselines.apply(i), limit, own));
      if (!raw.equals(corrected)) {
        // A correction scales a sensor's noise too, so what is added must show without it as well.
        Map<Symptom, SymptomEstimate> before = new EnumMap<>(Symptom.class);
        models.get(i).read(raw, baselines.apply(i), limit, before);
        own.replaceAll(
            (symptom, after) -> {
              SymptomEstimate first = before.getOrDefault(symptom, after);
              return symptom == Symptom.FADE
                      || first.significance(symptom) < after.significance(symptom)
                  ? first
                  : after;
            });
      }
      estimates.add(own);
    }
    dropEchoesOfSpikes(models, corrected, limit);
  }

  /** Of a zone of so many channels, where the members are these. */
  Map<Symptom, Scores> evidence(int channels, int[] tested, PoolSmoother smoother) {
    Map<Symptom, Map<Integer, SymptomEstimate>> bySymptom = new EnumMap<>(Symptom.class);
    for (int i = 0; i < tested.length; i++) {
      int channel = tested[i];
      estimates
          .get(i)
          .forEach(
              (symptom, r) ->
                  bySymptom.computeIfAbsent(symptom, s -> new HashMap<>()).put(channel, r));
    }
    Map<Symptom, Scores> scores = new EnumMap<>(Symptom.class);
    bySymptom.forEach((symptom, own) -> scores.put(symptom, Scores.of(channels, own)));
    for (int i = 0; i < tested.length; i++) {
      int one = i;
      int twin = smoother.twin(i);
      for (Symptom symptom : twin >= 0 && twin < i ? MUTUAL : List.<Symptom>of()) {
        scores.computeIfPresent(
            symptom, (same, all) -> all.tied(tested[one], tested[twin], smoother.tie(one, twin)));
      }
    }
    return scores;
  }

  /**
   * A wrong sample shows in its neighbours' residuals too, and may stand out more where they are
   * calmer. But by the Cauchy-Schwarz inequality its own whitened peak is the highest.
   */
  private void dropEchoesOfSpikes(List<MemberModel> models, Measurement seen, double limit) {
    IntStream.range(0, models.size())
        .filter(
            i ->
                2
                        * Objects.requireNonNull(estimates.get(i).get(Symptom.SPIKE))
                            .significance(Symptom.SPIKE)
                    > limit)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -models.get(i).spikes.overExcitation(seen)))
        .skip(1)
        .toList()
        .forEach(
            i -> estimates.get(i).computeIfPresent(Symptom.SPIKE, (spike, r) -> r.withValue(0)));
  }
}
