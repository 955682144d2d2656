package org.sensorsieve.diagnosis.weigh;

import java.time.Instant;
import org.sensorsieve.core.estimate.ZoneEvidence;

/**
 * The evidence of consecutive windows on one zone.
 *
 * @param seconds the length of their data, without the gaps between them
 */
public record Span(Instant start, Instant end, int windows, double seconds, ZoneEvidence evidence) {
  /** Of one window. */
  public static Span of(Instant start, double seconds, ZoneEvidence evidence) {
    return new Span(start, start.plusNanos(Math.round(1e9 * seconds)), 1, seconds, evidence);
  }

  Span after(Span earlier) {
    return new Span(
        earlier.start,
        end,
        windows + earlier.windows,
        seconds + earlier.seconds,
        evidence.lasting().plus(earlier.evidence));
  }

  Span with(ZoneEvidence changed) {
    return new Span(start, end, windows, seconds, changed);
  }
}
