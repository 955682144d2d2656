package org.sensorsieve.core.control;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.api.verdict.Fault;

/**
 * Sensors against time. Spans are oldest first. A sensor is ok at the judged times that none of its
 * spans covers.
 *
 * @param judged the times of which there was data to judge
 * @param misfit those at which the model did not fit
 */
public record Timeline(List<Span> judged, List<Span> misfit, List<Lane> lanes) {
  public Timeline {
    judged = List.copyOf(judged);
    misfit = List.copyOf(misfit);
    lanes = List.copyOf(lanes);
  }

  /** How much of a span had data on which a lane's sensor was judged. */
  public Duration judgedWithin(Span span, Lane lane) {
    Duration length = overlap(span, judged).minus(overlap(span, lane.unknown()));
    return length.isNegative() ? Duration.ZERO : length;
  }

  private static Duration overlap(Span span, List<Span> others) {
    Duration sum = Duration.ZERO;
    for (Span other : others) {
      Instant from = other.from().isAfter(span.from()) ? other.from() : span.from();
      Instant to = other.to().isBefore(span.to()) ? other.to() : span.to();
      sum = from.isBefore(to) ? sum.plus(Duration.between(from, to)) : sum;
    }
    return sum;
  }

  /**
   * From one time up to, but without, another.
   *
   * @param fault what was wrong, in a span of a raised flag
   */
  public record Span(Instant from, Instant to, Optional<Fault> fault) {}

  /** One sensor's times in each status. A faulty span reaches back to its fault's onset. */
  public record Lane(String sensor, List<Span> faulty, List<Span> suspect, List<Span> unknown) {
    public Lane {
      faulty = List.copyOf(faulty);
      suspect = List.copyOf(suspect);
      unknown = List.copyOf(unknown);
    }
  }
}
