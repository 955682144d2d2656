package org.sensorsieve.diagnosis.weigh;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

/**
 * The evidence of consecutive windows on one sensor.
 *
 * @param seconds the length of their data, without the gaps between them
 */
public record Span(Instant start, int windows, double seconds, Symptoms symptoms) {
  /** Of one window; only the symptoms that add up are kept. */
  public static Span of(Instant start, double seconds, Symptoms seen) {
    Map<Symptom, Reading> lasting = new HashMap<>(seen.readings());
    lasting.keySet().retainAll(Symptom.LASTING);
    return new Span(start, 1, seconds, new Symptoms(lasting, seen.variance()));
  }

  Span after(Span earlier) {
    int both = windows + earlier.windows;
    return new Span(
        earlier.start,
        both,
        seconds + earlier.seconds,
        symptoms.plus(earlier.symptoms, (double) earlier.windows / both));
  }
}
