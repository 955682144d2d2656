package org.sensorsieve.lab.reproduce;

import static org.sensorsieve.lab.reproduce.ResultColumns.DETECTION;
import static org.sensorsieve.lab.reproduce.ResultColumns.FALSE_ALARMS;
import static org.sensorsieve.lab.reproduce.ResultColumns.FAULTY;
import static org.sensorsieve.lab.reproduce.ResultColumns.KIND;
import static org.sensorsieve.lab.reproduce.ResultColumns.METHOD;
import static org.sensorsieve.lab.reproduce.ResultColumns.STATISTIC;
import static org.sensorsieve.lab.reproduce.ResultColumns.TESTS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.lab.evaluate.Evaluation;

/** The paper's section 6. */
final class CgtExperiments {
  static final String THRESHOLD = "log2 threshold";
  static final String NOISE = "noise %";
  static final List<Statistic> STATISTICS = List.of(Statistic.PAPER, Statistic.CALIBRATED);
  static final List<FaultKind> THREE_KINDS =
      List.of(FaultKind.SPIKE, FaultKind.NONLINEAR, FaultKind.DRIFT);
  static final List<FaultKind> FOUR_KINDS =
      List.of(FaultKind.SPIKE, FaultKind.NONLINEAR, FaultKind.DRIFT, FaultKind.NOISE);

  private CgtExperiments() {}

  static List<ResultTable> thresholds(Setup setup) {
    ResultTable table =
        new ResultTable(
            "cgt",
            "CGT against threshold and number of tests",
            """
            0, 1 or 2 faulty sensors; each sensor is in each pool with probability one half; \
            minimum-distance decoding. The paper's thresholds depend on its units, so the axis is \
            the binary logarithm of the threshold over the calibrated limit: 0 is the default.""",
            STATISTIC,
            KIND,
            TESTS,
            THRESHOLD,
            DETECTION,
            FALSE_ALARMS);
    List<Variant> variants = new ArrayList<>();
    for (double power : new double[] {-3, -2, -1.5, -1, -0.5, -0.25, 0, 0.25, 0.5, 1, 1.5, 2, 3}) {
      variants.addAll(Variant.cgt(2).at(0, Math.pow(2, power)).budgets(8, 16, 2));
    }
    for (Statistic statistic : STATISTICS) {
      Sweep sweep =
          new Sweep(
              setup, setup.model(Setup.ORDER), statistic, Sweep.UP_TO_TWO, setup.effort.runs());
      for (Sweep.Rates rates : sweep.run(FOUR_KINDS, variants)) {
        table.add(
            ResultColumns.label(statistic),
            rates.kind().label(),
            rates.variant().tests(),
            Math.log(rates.variant().threshold()) / Math.log(2),
            rates.detection(),
            rates.falseAlarms());
      }
    }
    table.plot("Detection", List.of(STATISTIC, KIND), TESTS, THRESHOLD, DETECTION);
    table.plot("False alarms", List.of(STATISTIC, KIND), TESTS, THRESHOLD, FALSE_ALARMS);
    return List.of(table);
  }

  static List<ResultTable> threeFaults(Setup setup) {
    ResultTable table =
        new ResultTable(
            "three",
            "CGT with three faulty sensors",
            "Three faulty sensors in every run, the paper's random design, the default threshold.",
            STATISTIC,
            KIND,
            TESTS,
            DETECTION,
            FALSE_ALARMS);
    for (Statistic statistic : STATISTICS) {
      Sweep sweep =
          new Sweep(setup, setup.model(Setup.ORDER), statistic, 3, setup.effort.adaptiveRuns());
      for (Sweep.Rates rates : sweep.run(THREE_KINDS, Variant.cgt(3).budgets(10, 30, 1))) {
        table.add(
            ResultColumns.label(statistic),
            rates.kind().label(),
            rates.variant().tests(),
            rates.detection(),
            rates.falseAlarms());
      }
    }
    table.plot("Detection", List.of(KIND), STATISTIC, TESTS, DETECTION);
    table.plot("False alarms", List.of(KIND), STATISTIC, TESTS, FALSE_ALARMS);
    return List.of(table);
  }

  static List<ResultTable> banks(Setup setup) {
    ResultTable table =
        new ResultTable(
            "banks",
            "CGT beside Kobayashi's and Da's banks of filters",
            """
            Gaussian noise of a share of each sensor's variance is added to both halves of the \
            data, and the model is trained anew. Every method is told the number of faulty \
            sensors as a bound. CGT runs 10 tests for one fault and 16 for two; a bank runs one \
            for each sensor.""",
            FAULTY,
            KIND,
            METHOD,
            NOISE,
            DETECTION,
            FALSE_ALARMS);
    for (int noise : setup.effort.noises()) {
      Evaluation model = setup.model(Setup.SENSORS, Setup.ORDER, noise);
      Variant kobayashi = Variant.of("kobayashi", "kobayashi", Map.of());
      Variant da = Variant.of("da", "da", Map.of());
      for (Statistic statistic : STATISTICS) {
        for (int faulty = 1; faulty <= 2; faulty++) {
          List<Variant> variants = new ArrayList<>();
          variants.add(
              Variant.cgt(faulty)
                  .labelled("cgt, " + ResultColumns.label(statistic))
                  .at(faulty == 1 ? 10 : 16, 1));
          if (statistic == Statistic.CALIBRATED) {
            variants.add(kobayashi.with(Map.of("bound", "" + faulty)));
            variants.add(da.with(Map.of("bound", "" + faulty)));
          }
          Sweep sweep = new Sweep(setup, model, statistic, faulty, setup.effort.adaptiveRuns());
          for (Sweep.Rates rates : sweep.run(THREE_KINDS, variants)) {
            table.add(
                faulty,
                rates.kind().label(),
                rates.variant().label(),
                noise,
                rates.detection(),
                rates.falseAlarms());
          }
        }
      }
    }
    table.plot("Detection", List.of(FAULTY, KIND), METHOD, NOISE, DETECTION);
    table.plot("False alarms", List.of(FAULTY, KIND), METHOD, NOISE, FALSE_ALARMS);
    return List.of(table);
  }
}
