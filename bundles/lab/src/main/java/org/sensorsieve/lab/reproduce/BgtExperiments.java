package org.sensorsieve.lab.reproduce;

import static org.sensorsieve.lab.reproduce.ResultColumns.DETECTION;
import static org.sensorsieve.lab.reproduce.ResultColumns.FALSE_ALARMS;
import static org.sensorsieve.lab.reproduce.ResultColumns.KIND;
import static org.sensorsieve.lab.reproduce.ResultColumns.METHOD;
import static org.sensorsieve.lab.reproduce.ResultColumns.STATISTIC;
import static org.sensorsieve.lab.reproduce.ResultColumns.TESTS;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.lab.evaluate.Evaluation;

/** The adaptive strategies on 18 sensors: the paper's sections 7.1 and 8, and joint. */
final class BgtExperiments {
  static final String MAP = "bgt, MAP";
  static final int MOST_TESTS = 20;

  private BgtExperiments() {}

  static List<ResultTable> besideCgt(Setup setup) {
    ResultTable two =
        table(
            "bgt",
            "BGT beside CGT, and the MAP beside the threshold decoder",
            """
            Two faulty sensors. BGT has the prior 2/18, one random opening pool and the threshold \
            0.2. With the paper's statistic it assumes that both error rates are 0.01, as the paper \
            does; with the calibrated one it takes each pool's own. It stops when it is sure.""");
    ResultTable one =
        table(
            "one",
            "One spiking sensor",
            """
            The paper found one real fault, the spikes of its sensor 11. That data is not public; \
            here the spikes are injected. CGT has the bound 1 and BGT the prior 1/18.""");
    Evaluation model = setup.model(Setup.ORDER);
    for (Statistic statistic : CgtExperiments.STATISTICS) {
      add(
          two,
          new Sweep(setup, model, statistic, 2, setup.effort.adaptiveRuns()),
          CgtExperiments.FOUR_KINDS,
          MOST_TESTS,
          Variant.cgt(2),
          Variant.bgt("bgt", "bgt", statistic, 2, "threshold"),
          Variant.bgt(MAP, "bgt", statistic, 2, "map"));
      add(
          one,
          new Sweep(setup, model, statistic, 1, setup.effort.adaptiveRuns()),
          List.of(FaultKind.SPIKE),
          10,
          Variant.cgt(1),
          Variant.bgt("bgt", "bgt", statistic, 1, "threshold"));
    }
    return List.of(two, one);
  }

  static List<ResultTable> orders(Setup setup) {
    ResultTable table =
        table(
            "orders",
            "BGT beside KF-BGT at orders 162 and 90",
            """
            Two faulty sensors. BGT puts each member in a half by a coin; KF-BGT deals its members to \
            even halves and pads them to three a side. Only the paper's statistic uses the halves.""");
    for (int order : new int[] {Setup.ORDER, 90}) {
      for (Statistic statistic : CgtExperiments.STATISTICS) {
        add(
            table,
            new Sweep(setup, setup.model(order), statistic, 2, setup.effort.adaptiveRuns()),
            List.of(FaultKind.NONLINEAR),
            MOST_TESTS,
            Variant.bgt("bgt, order " + order, "bgt", statistic, 2, "threshold"),
            Variant.bgt("kf-bgt, order " + order, "kf-bgt", statistic, 2, "threshold"));
      }
    }
    return List.of(table);
  }

  static List<ResultTable> joint(Setup setup) {
    ResultTable table =
        table(
            "joint",
            "Beyond the paper: joint beside the other strategies",
            """
            0, 1 or 2 faulty sensors. Every strategy has its default settings, and the model the \
            order that training chose.""");
    add(
        table,
        new Sweep(
            setup,
            setup.model(Setup.AUTOMATIC),
            Statistic.CALIBRATED,
            Sweep.UP_TO_TWO,
            setup.effort.runs()),
        CgtExperiments.FOUR_KINDS,
        14,
        Stream.of("cgt", "bgt", "kf-bgt", "joint")
            .map(name -> Variant.of(name, name, Map.of()))
            .toArray(Variant[]::new));
    return List.of(table);
  }

  private static ResultTable table(String name, String title, String method) {
    ResultTable table =
        new ResultTable(
            name, title, method, STATISTIC, KIND, METHOD, TESTS, DETECTION, FALSE_ALARMS);
    table.plot("Detection", List.of(STATISTIC, KIND), METHOD, TESTS, DETECTION);
    table.plot("False alarms", List.of(STATISTIC, KIND), METHOD, TESTS, FALSE_ALARMS);
    return table;
  }

  private static void add(
      ResultTable table, Sweep sweep, List<FaultKind> kinds, int most, Variant... methods) {
    // A balanced design shares no pools with that of another size, so fewer sizes are tried.
    List<Variant> variants =
        Stream.of(methods)
            .flatMap(
                m ->
                    (m.settings().isEmpty() && m.label().equals("cgt")
                            ? m.budgets(6, most, 4)
                            : m.budgets(2, most, 1))
                        .stream())
            .toList();
    for (Sweep.Rates rates : sweep.run(kinds, variants)) {
      table.add(
          ResultColumns.label(sweep.statistic()),
          rates.kind().label(),
          rates.variant().label(),
          rates.variant().tests(),
          rates.detection(),
          rates.falseAlarms());
    }
  }
}
