package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.signal.Samples;

/**
 * Finds the readings of one slow tag that are no measurements: a logger's code for "none", and wild
 * values.
 */
final class WildValues {
  /** So many times the span of its middle 80% from its median, a value is no state of the plant. */
  private static final double ABSURD = 30;

  /**
   * A code lies so many of those spans from every other value, and is written at least so often.
   */
  private static final double APART = 3;

  private static final int REPEATED = 3;

  /**
   * A lone value lies so many spreads from its neighbours, and so many times as far as what the
   * tag's own tail reaches.
   */
  private static final double LONE = 12;

  private static final double BEYOND_TAIL = 4;

  private WildValues() {}

  /** Blanks them, and tells of each kind in a sentence. */
  static List<String> remove(String name, double[] values) {
    List<String> told = new ArrayList<>();
    for (double end : new double[] {0, 1}) {
      double code = Samples.quantile(values, end);
      if (isCode(code, values)) {
        String text = Cells.number(code, 8);
        told.add(
            "%s reads %s in %d rows, which looks like a code for no value. They are taken as missing; --missing=%s says so for every command."
                .formatted(name, text, blank(values, t -> values[t] == code), text));
      }
    }
    double median = Samples.median(values);
    double reach = ABSURD * span(values);
    int wild = blank(values, t -> reach > 0 && Math.abs(values[t] - median) > reach);
    double[] away = away(values);
    // A tag that a controller holds has a narrow middle, and its real moves are in the outer few
    // per cent.
    double spread =
        Math.max(
            Samples.spread(values),
            (Samples.quantile(values, 0.98) - Samples.quantile(values, 0.02)) / 4);
    double least = leastLone(away, spread);
    wild += blank(values, t -> away[t] >= least);
    if (wild > 0) {
      told.add(
          name
              + (wild == 1
                  ? " has a value far from all its others. It is"
                  : " has " + wild + " values far from all its others. They are")
              + " taken as missing.");
    }
    return told;
  }

  /**
   * Codes are of a size or a sign that no reading has. A plant that is off reads less, and so is
   * none.
   */
  private static boolean isCode(double code, double[] values) {
    double[] others = Arrays.stream(values).filter(v -> Double.isFinite(v) && v != code).toArray();
    double span = span(others);
    double gap = Arrays.stream(others).map(v -> Math.abs(v - code)).min().orElse(0);
    return span > 0
        && Arrays.stream(values).filter(v -> v == code).count() >= REPEATED
        && ((-code > Math.max(APART * Samples.smallestStep(others), span / (APART * APART))
                && Arrays.stream(others).allMatch(v -> v >= 0))
            || (gap > APART * span
                && Arrays.stream(others).allMatch(v -> Math.abs(v) < Math.abs(code))));
  }

  /** How far each value lies from its neighbours. */
  private static double[] away(double[] values) {
    double[] usual = Samples.despiked(values);
    double turn = Angles.turn(values, "", false).orElse(0);
    double[] away = new double[values.length];
    Arrays.setAll(
        away,
        t ->
            Math.abs(
                turn == 0 ? values[t] - usual[t] : Math.IEEEremainder(values[t] - usual[t], turn)));
    return away;
  }

  private static double leastLone(double[] away, double spread) {
    double[] sorted = Arrays.stream(away).filter(Double::isFinite).sorted().toArray();
    return IntStream.range(1, sorted.length)
        .filter(i -> spread > 0 && sorted[i] > Math.max(LONE * spread, BEYOND_TAIL * sorted[i - 1]))
        .mapToDouble(i -> sorted[i])
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static double span(double[] values) {
    return Samples.quantile(values, 0.9) - Samples.quantile(values, 0.1);
  }

  private static int blank(double[] values, IntPredicate wrong) {
    int[] rows = IntStream.range(0, values.length).filter(wrong).toArray();
    Arrays.stream(rows).forEach(t -> values[t] = Double.NaN);
    return rows.length;
  }
}
