package org.sensorsieve.diagnosis.state;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.estimate.Crests;
import org.sensorsieve.core.estimate.Lines;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.weigh.EvidenceHistory;
import org.sensorsieve.diagnosis.weigh.Span;

/** Turns the histories of single sensors, which format 1 of the memory holds, into a zone's. */
final class SensorHistories {
  /** One sensor's evidence in consecutive windows, with the mean variance of its signal. */
  record OwnSpan(
      Instant start,
      int windows,
      double seconds,
      Map<Symptom, OwnReading> readings,
      double variance) {}

  /** The stored fields of a reading. An added variance was the log of its excess over the unit. */
  record OwnReading(
      double weight,
      double value,
      double noise,
      double lasting,
      double slack,
      double power,
      double unit,
      double scatter,
      double concentration) {}

  private SensorHistories() {}

  /**
   * The zone takes the spans of the sensor that has most, and each of the others' goes into the one
   * that it began in. Single crests are no evidence, and are left behind; slopes show again between
   * the spans.
   *
   * @param histories by sensor of the model, newest span first
   */
  static EvidenceHistory of(Zone zone, List<List<OwnSpan>> histories) {
    List<List<OwnSpan>> own =
        zone.sensors().subList(0, zone.judged()).stream().map(histories::get).toList();
    List<OwnSpan> frame = Collections.max(own, Comparator.comparingInt(List::size));
    int size = zone.sensors().size();
    List<Span> spans = new ArrayList<>();
    for (OwnSpan span : frame) {
      Instant end = spans.isEmpty() ? Instant.MAX : spans.get(spans.size() - 1).start();
      Map<Symptom, Map<Integer, SymptomEstimate>> readings = new EnumMap<>(Symptom.class);
      for (int c = 0; c < own.size(); c++) {
        for (OwnSpan part : own.get(c)) {
          if (!part.start().isBefore(span.start()) && part.start().isBefore(end)) {
            int channel = c;
            converted(part)
                .forEach(
                    (symptom, r) ->
                        readings
                            .computeIfAbsent(symptom, s -> new HashMap<>())
                            .putIfAbsent(channel, r));
          }
        }
      }
      Map<Integer, SymptomEstimate> biases = readings.remove(Symptom.BIAS);
      Map<Symptom, Scores> scores = new EnumMap<>(Symptom.class);
      readings.forEach((symptom, byChannel) -> scores.put(symptom, Scores.of(size, byChannel)));
      Instant last = span.start().plusNanos(Math.round(1e9 * span.seconds()));
      ZoneEvidence evidence =
          new ZoneEvidence(
              size,
              scores,
              Crests.NONE,
              Optional.ofNullable(biases).map(levels -> Lines.of(size, levels)));
      spans.add(new Span(span.start(), last, span.windows(), span.seconds(), evidence));
    }
    return new EvidenceHistory(spans);
  }

  /** Each with the errors of one window, as {@link Scores} takes them. */
  private static Map<Symptom, SymptomEstimate> converted(OwnSpan span) {
    Map<Symptom, SymptomEstimate> readings = new EnumMap<>(Symptom.class);
    span.readings()
        .forEach(
            (symptom, old) -> {
              double windows = 1 / old.concentration();
              double noise = old.noise() * Math.sqrt(windows);
              SymptomEstimate one =
                  switch (symptom) {
                    case NOISE, DRIFT ->
                        SymptomEstimate.ofExcess(
                            old.value(),
                            noise,
                            old.lasting(),
                            old.unit(),
                            PipelineOptions.defaults().limit());
                    case GAIN, LAG ->
                        SymptomEstimate.of(
                            old.value(),
                            noise,
                            old.lasting() + Math.max(0, old.slack()),
                            span.variance());
                    case BIAS -> SymptomEstimate.of(old.value(), noise, old.lasting(), old.unit());
                    default -> null;
                  };
              if (one != null) {
                readings.put(
                    symptom,
                    new SymptomEstimate(
                        one.value(), one.noise(), one.lasting(), one.unit(), windows));
              }
            });
    return readings;
  }
}
