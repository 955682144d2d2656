package org.sensorsieve.lab.reproduce;

import static org.sensorsieve.lab.reproduce.ResultColumns.DETECTION;
import static org.sensorsieve.lab.reproduce.ResultColumns.FALSE_ALARMS;
import static org.sensorsieve.lab.reproduce.ResultColumns.FAULTY;
import static org.sensorsieve.lab.reproduce.ResultColumns.KIND;
import static org.sensorsieve.lab.reproduce.ResultColumns.METHOD;
import static org.sensorsieve.lab.reproduce.ResultColumns.STATISTIC;
import static org.sensorsieve.lab.reproduce.ResultColumns.TESTS;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Sets each numeric claim of the paper beside the figure that the tables give for it. */
final class Claims {
  private static final List<String> KINDS = List.of("spike", "nonlinear", "drift");

  private final ResultTable claims =
      new ResultTable(
          "claims",
          "The paper's claims",
          """
          The paper's data is not public, so these are its claims on other data. A pair is \
          detection / false alarms, in per cent, at the default threshold unless it says best: \
          the threshold that detects most with under 2% false alarms. Three figures in a row are \
          for spike, nonlinear and drift. A dash means never. The last column is empty where the \
          statistic plays no part.""",
          "claim",
          "the paper",
          "with the paper's statistic",
          "with the calibrated statistic");

  private Claims() {}

  /** The claims whose experiments were run. */
  static ResultTable of(List<ResultTable> tables) {
    Claims all = new Claims();
    for (ResultTable table : tables) {
      switch (table.name) {
        case "cgt" -> all.cgt(table);
        case "three" -> all.three(table);
        case "banks" -> all.banks(table);
        case "bgt" -> all.bgt(table);
        case "one" -> all.one(table);
        case "orders" -> all.orders(table);
        case "large-needed" -> all.large(table);
        case "priors-needed" -> all.priors(table);
        case "discrepancy" -> all.size(table);
        case "spread" -> all.spread(table);
        default -> {}
      }
    }
    return all.claims;
  }

  private void cgt(ResultTable table) {
    cgt(table, "spike", 14, "over 85 / under 1");
    cgt(table, "spike", 16, "over 93");
    cgt(table, "nonlinear", 16, "over 80 / low");
    cgt(table, "drift", 16, "over 80 / low");
    cgt(table, "noise", 16, "poor");
    both(
        "CGT, spike, 16 tests: thresholds with over 80 / under 2",
        "at least 10-fold range",
        statistic -> {
          List<Double> good =
              table.where(STATISTIC, statistic, KIND, "spike", TESTS, 16).stream()
                  .filter(row -> row.number(DETECTION) > 80 && row.number(FALSE_ALARMS) < 2)
                  .map(row -> row.number(CgtExperiments.THRESHOLD))
                  .toList();
          return good.isEmpty()
              ? "none"
              : number(Math.pow(2, Collections.max(good) - Collections.min(good)), 1) + "-fold";
        });
  }

  private void cgt(ResultTable table, String kind, int tests, String paper) {
    both(
        "CGT, " + kind + ", " + tests + " tests",
        paper,
        statistic -> {
          List<ResultTable.Row> rows = table.where(STATISTIC, statistic, KIND, kind, TESTS, tests);
          double best =
              rows.stream()
                  .filter(row -> row.number(FALSE_ALARMS) < 2)
                  .mapToDouble(row -> row.number(DETECTION))
                  .max()
                  .orElse(Double.NaN);
          return pair(
                  table.where(
                      STATISTIC, statistic, KIND, kind, TESTS, tests, CgtExperiments.THRESHOLD, 0))
              + "; best "
              + number(best, 0);
        });
  }

  private void three(ResultTable table) {
    both(
        "CGT, three faults: tests for 90%",
        "25, 24, 27",
        statistic -> byKind(kind -> testsFor(90, table.where(STATISTIC, statistic, KIND, kind))));
  }

  private void banks(ResultTable table) {
    for (int faulty = 1; faulty <= 2; faulty++) {
      int count = faulty;
      BiFunction<String, Integer, String> rates =
          (method, noise) ->
              byKind(
                  kind ->
                      table
                          .where(
                              FAULTY,
                              count,
                              KIND,
                              kind,
                              METHOD,
                              method,
                              CgtExperiments.NOISE,
                              noise)
                          .get(0)
                          .number(DETECTION));
      String lead = faulty == 1 ? "One fault, " : "Two faults, ";
      both(
          lead + "CGT, " + (faulty == 1 ? 10 : 16) + " tests",
          faulty == 1 ? "like the banks" : "over 85",
          s -> rates.apply("cgt, " + s, 0));
      both(lead + "CGT, 30% noise", "no real loss", s -> rates.apply("cgt, " + s, 30));
      claims.add(
          lead + "Kobayashi",
          faulty == 1 ? "like CGT" : "20, 50, 20",
          rates.apply("kobayashi", 0),
          "");
      claims.add(lead + "Da", faulty == 1 ? "like CGT" : "about 55", rates.apply("da", 0), "");
    }
  }

  private void bgt(ResultTable table) {
    Map<String, String> paper =
        Map.of("cgt", "", "bgt", "3 to 4 fewer than CGT", BgtExperiments.MAP, "1 fewer than BGT");
    for (String method : List.of("cgt", "bgt", BgtExperiments.MAP)) {
      both(
          "Two faults, " + method.toUpperCase(Locale.ROOT) + ": tests for 80%",
          paper.getOrDefault(method, ""),
          s -> byKind(kind -> testsFor(80, table.where(STATISTIC, s, KIND, kind, METHOD, method))));
    }
    both(
        "Tests that BGT saves in reaching CGT's best detection",
        "8",
        s ->
            byKind(
                kind -> {
                  List<ResultTable.Row> cgt = table.where(STATISTIC, s, KIND, kind, METHOD, "cgt");
                  double best =
                      cgt.stream().mapToDouble(row -> row.number(DETECTION)).max().orElseThrow();
                  return best == 0
                      ? Double.NaN
                      : testsFor(best, cgt)
                          - testsFor(best, table.where(STATISTIC, s, KIND, kind, METHOD, "bgt"));
                }));
    both("BGT, 14 tests: false alarms", "under 1", s -> falseAlarms(table, s, "bgt", 14));
    both(
        "False alarms at 6 tests: MAP against threshold",
        "MAP has more",
        s ->
            falseAlarms(table, s, BgtExperiments.MAP, 6)
                + " against "
                + falseAlarms(table, s, "bgt", 6));
  }

  private void one(ResultTable table) {
    one(table, "cgt", 6, "over 78 / under 1.8");
    one(table, "cgt", 8, "over 92 / under 0.7");
    one(table, "bgt", 5, "56 / 0");
    one(table, "bgt", 6, "100 / 0");
  }

  private void one(ResultTable table, String method, int tests, String paper) {
    both(
        "One spiking sensor, " + method.toUpperCase(Locale.ROOT) + ", " + tests + " tests",
        paper,
        s -> pair(table.where(STATISTIC, s, METHOD, method, TESTS, tests)));
  }

  private void orders(ResultTable table) {
    for (String method : List.of("bgt", "kf-bgt")) {
      both(
          method.toUpperCase(Locale.ROOT) + ", nonlinear, 14 tests: order 162, then 90",
          method.equals("bgt") ? "falls much" : "falls slightly",
          s ->
              pair(table.where(STATISTIC, s, METHOD, method + ", order 162", TESTS, 14))
                  + ", then "
                  + pair(table.where(STATISTIC, s, METHOD, method + ", order 90", TESTS, 14)));
    }
  }

  private void large(ResultTable table) {
    for (double error : new double[] {0, 0.03, 0.05}) {
      Function<String, String> needed =
          method ->
              list(
                  table.where(LargeExperiments.ERROR, error, METHOD, method),
                  LargeExperiments.NEEDED,
                  0);
      claims.add(
          "1,000 sensors, error " + ResultTable.text(error) + ": tests for 4, 10, 50 faults",
          error == 0 ? "Hwang needs fewer" : "Hwang fails, BGT does not",
          "Hwang " + needed.apply("hwang") + "; BGT " + needed.apply("bgt"),
          "");
    }
  }

  private void priors(ResultTable table) {
    for (int opening : new int[] {1, 25, 50}) {
      claims.add(
          "Random opening pools " + opening + ": tests for priors 0.3, 0.5, 0.7, 0.9, 0.96, 0.996",
          opening == 1 ? "far apart" : opening == 25 ? "much closer" : "about equal",
          list(table.where(LargeExperiments.OPENING, opening), LargeExperiments.NEEDED, 0),
          "");
    }
  }

  private void size(ResultTable table) {
    for (String condition : List.of(Discrepancies.HEALTHY, Discrepancies.ONE_FAULT)) {
      List<ResultTable.Row> rows = table.where(Discrepancies.CONDITION, condition);
      claims.add(
          "Discrepancy, " + condition + ": smallest and largest pool",
          condition.equals(Discrepancies.HEALTHY) ? "near 0" : "large, and growing",
          list(List.of(rows.get(0), rows.get(rows.size() - 1)), Discrepancies.DISCREPANCY, 2),
          "");
    }
  }

  private void spread(ResultTable table) {
    for (int size : new int[] {8, 12}) {
      claims.add(
          "Discrepancy, pool of " + size + ": no fault, then ever more even spreads",
          size == 8 ? "0.0007, 8.29, 23.88, 41.10" : "0.0005, 10.78, 26.73, 46.19, 67.01",
          list(table.where(Discrepancies.SIZE, size), Discrepancies.DISCREPANCY, 2),
          "");
    }
  }

  private void both(String claim, String paper, UnaryOperator<String> byStatistic) {
    claims.add(claim, paper, byStatistic.apply("paper"), byStatistic.apply("calibrated"));
  }

  private static String falseAlarms(ResultTable table, String statistic, String method, int tests) {
    return number(
        table.where(STATISTIC, statistic, METHOD, method, TESTS, tests).stream()
            .mapToDouble(row -> row.number(FALSE_ALARMS))
            .average()
            .orElseThrow(),
        1);
  }

  private static double testsFor(double detection, List<ResultTable.Row> rows) {
    return rows.stream()
        .filter(row -> row.number(DETECTION) >= detection)
        .mapToDouble(row -> row.number(TESTS))
        .min()
        .orElse(Double.NaN);
  }

  private static String byKind(ToDoubleFunction<String> figure) {
    return KINDS.stream()
        .map(kind -> number(figure.applyAsDouble(kind), 0))
        .collect(Collectors.joining(", "));
  }

  private static String list(List<ResultTable.Row> rows, String column, int decimals) {
    return rows.stream()
        .map(row -> number(row.number(column), decimals))
        .collect(Collectors.joining(", "));
  }

  private static String pair(List<ResultTable.Row> rows) {
    return list(rows, DETECTION, 0) + " / " + list(rows, FALSE_ALARMS, 1);
  }

  private static String number(double value, int decimals) {
    return Double.isNaN(value) ? "–" : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }
}
