package org.sensorsieve.diagnosis.weigh;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.SymptomEstimate;

/**
 * How a fault ran in time: a step or a ramp from 0, fitted to the spans of a history.
 *
 * @param present its value at the end of the newest span
 * @param explained the weighted sum of squares that it accounts for, over all windows alike
 */
public record Course(Instant onset, boolean ramp, double present, double explained) {
  /** The onsets that are tried within each span. */
  private static final int PLACES = 8;

  /** Akaike's price of a step's place within its span. */
  private static final int PLACE_PRICE = 2;

  /** The estimate of one span. */
  record Point(Instant start, Instant end, SymptomEstimate estimate) {}

  private record Fit(Course course, double merit) {}

  /** Most of a lasting error is the same before and after a change, and cancels. */
  static double errorOfChange(SymptomEstimate estimate) {
    return Math.sqrt(
        estimate.noise() * estimate.noise() + estimate.lasting() * estimate.lasting() / 4);
  }

  /**
   * Takes at least one point, newest first. A ramp has to rule the best step out.
   *
   * @param mayCreep whether a ramp is tried
   */
  static Course of(List<Point> points, double sign, boolean mayCreep) {
    Instant now = points.get(0).end();
    Fit best =
        new Fit(new Course(points.get(0).start(), false, points.get(0).estimate().value(), 0), 0);
    for (int k = 0; k < points.size(); k++) {
      for (int place = 0; place < (k == 0 ? 1 : PLACES); place++) {
        Fit step = step(points, k, (double) place / PLACES, sign);
        best = step.merit() > best.merit() ? step : best;
      }
    }
    double least = best.merit() + Criteria.MARGIN;
    // Within a window or two, a step in the middle of the first looks like a ramp.
    for (int k = 2; mayCreep && k < points.size(); k++) {
      Duration length = Duration.between(points.get(k).start(), points.get(k - 1).start());
      for (int place = 0; place < PLACES; place++) {
        Instant onset = points.get(k).start().plus(length.dividedBy(PLACES).multipliedBy(place));
        Fit ramp = fit(points, onset, true, sign, j -> risen(points.get(j), onset, now));
        if (ramp.merit() > least) {
          best = ramp;
          least = ramp.merit();
        }
      }
    }
    return best.course();
  }

  /** A step after a share of a span, dated to the start of its window. */
  private static Fit step(List<Point> points, int span, double before, double sign) {
    Point own = points.get(span);
    double length = seconds(own.start(), own.end());
    long windows =
        Math.max(1, Math.round(length / seconds(points.get(0).start(), points.get(0).end())));
    Duration window = Duration.between(own.start(), own.end()).dividedBy(windows);
    Instant onset = own.start().plus(window.multipliedBy((long) (before * windows)));
    Fit fit = fit(points, onset, false, sign, j -> j < span ? 1 : j == span ? 1 - before : 0);
    return new Fit(fit.course(), fit.merit() - (before > 0 ? PLACE_PRICE : 0));
  }

  /** Least squares, where each point has a share of the present value. */
  private static Fit fit(
      List<Point> points, Instant onset, boolean ramp, double sign, IntToDoubleFunction shares) {
    double score = 0;
    double information = 0;
    double plainScore = 0;
    double plainInformation = 0;
    for (int j = 0; j < points.size(); j++) {
      SymptomEstimate estimate = points.get(j).estimate();
      double share = shares.applyAsDouble(j);
      double weight = share / Math.pow(errorOfChange(estimate), 2);
      score += weight * estimate.value();
      information += weight * share;
      plainScore += share * estimate.weight() * estimate.value();
      plainInformation += share * share * estimate.weight();
    }
    return new Fit(
        new Course(onset, ramp, score / information, plainScore * plainScore / plainInformation),
        score * sign > 0 ? score * score / information : 0);
  }

  /** The mean over a point's span of a ramp from 0 at its onset to 1 now. */
  private static double risen(Point point, Instant onset, Instant now) {
    double whole = seconds(onset, now);
    double from = Math.max(0, seconds(onset, point.start()));
    double to = Math.max(0, seconds(onset, point.end()));
    return (to * to - from * from) / 2 / seconds(point.start(), point.end()) / whole;
  }

  private static double seconds(Instant from, Instant to) {
    return to.getEpochSecond() - from.getEpochSecond() + (to.getNano() - from.getNano()) / 1e9;
  }
}
