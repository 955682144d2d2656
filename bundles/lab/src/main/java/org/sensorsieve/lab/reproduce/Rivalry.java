package org.sensorsieve.lab.reproduce;

import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.lab.evaluate.Evaluation;
import org.sensorsieve.lab.evaluate.Score;
import org.sensorsieve.lab.evaluate.Trial;
import org.sensorsieve.lab.evaluate.TrialResult;

/** Group testing beside one filter over all sensors, each through the whole pipeline. */
final class Rivalry {
  private static final List<FaultKind> KINDS =
      List.of(
          FaultKind.SPIKE,
          FaultKind.NONLINEAR,
          FaultKind.DRIFT,
          FaultKind.NOISE,
          FaultKind.GAIN,
          FaultKind.FLIP);

  /**
   * One window's cost.
   *
   * @param passes the sum of the pools' sizes over the network's: how often a sample is filtered
   */
  private record Cost(TrialResult run, double tests, double millis, double passes) {}

  private record Rival(
      String label, Strategy strategy, PipelineOptions options, Engine.Prepared prepared) {
    /** With a cache of its own, and one diagnosis that pays for what a model needs only once. */
    static Rival of(Setup setup, Evaluation model, String label, String name, boolean confirmed) {
      PipelineOptions defaults = PipelineOptions.defaults().withDelays(1, 1).withSeed(setup.seed);
      Rival rival =
          new Rival(
              label,
              Services.strategy(name),
              defaults.withTests(defaults.tests(), confirmed),
              setup.engine.prepare(model.model()));
      diagnose(
          rival.prepared.open(rival.strategy, rival.options),
          setup.draw(model, FaultKind.SPIKE, 1, -1));
      return rival;
    }

    List<Cost> thrice(Trial trial) {
      Pipeline pipeline = prepared.open(strategy, options);
      return Stream.generate(() -> diagnose(pipeline, trial)).limit(3).toList();
    }
  }

  private Rivalry() {}

  static List<ResultTable> of(Setup setup) {
    ResultTable table =
        new ResultTable(
            "rival",
            "Beyond the paper: group testing beside all-sensors",
            """
            0, 1 or 2 faulty sensors, of six kinds in turn; default settings and order. The \
            strategies have confirmation on, and so name each fault, date it and watch the modes; \
            all-sensors runs both without and with it. "First" is a window with no \
            history, gains of new pools included; "later" is the third diagnosis of the same \
            faults. Times are CPU time of the thread, and the only figures that differ between two \
            runs of one seed. Every method reads every sample once; "passes" is how often it \
            filters each.""",
            "sensors",
            ResultColumns.METHOD,
            "window",
            ResultColumns.DETECTION,
            ResultColumns.FALSE_ALARMS,
            ResultColumns.TESTS,
            "CPU ms",
            "passes");
    int all = setup.data.sensors().size();
    for (int sensors : new TreeSet<>(List.of(Math.min(all, Setup.SENSORS), all))) {
      Evaluation model = setup.model(sensors, Setup.AUTOMATIC, 0);
      List<Rival> rivals =
          List.of(
              Rival.of(setup, model, "joint", "joint", true),
              Rival.of(setup, model, "cgt", "cgt", true),
              Rival.of(setup, model, "all-sensors", "all-sensors", false),
              Rival.of(setup, model, "all-sensors, confirmed", "all-sensors", true));
      // In turn within each run, so that none pays for the JVM's warming up, or for a busy minute.
      List<List<List<Cost>>> costs =
          IntStream.range(0, setup.effort.runs() * 3 / 2)
              .parallel()
              .mapToObj(
                  run -> {
                    Trial trial =
                        setup.draw(model, KINDS.get(run / 3 % KINDS.size()), run % 3, run);
                    List<List<Cost>> each =
                        rivals.stream().map(rival -> rival.thrice(trial)).toList();
                    setup.runDone();
                    return each;
                  })
              .toList();
      for (int k = 0; k < rivals.size(); k++) {
        int rival = k;
        report(
            model,
            rivals.get(k).label(),
            costs.stream().map(each -> each.get(rival)).toList(),
            table);
      }
    }
    return List.of(table);
  }

  private static void report(
      Evaluation model, String name, List<List<Cost>> costs, ResultTable table) {
    Map<String, List<Cost>> windows = new LinkedHashMap<>();
    windows.put("first", costs.stream().map(three -> three.get(0)).toList());
    Map<Boolean, List<Cost>> later =
        costs.stream()
            .map(three -> three.get(2))
            .collect(Collectors.groupingBy(cost -> cost.run().faults().isEmpty()));
    windows.put("later, faulty", later.getOrDefault(false, List.of()));
    windows.put("later, healthy", later.getOrDefault(true, List.of()));
    windows.forEach(
        (window, some) -> {
          Score score = Score.of(some.stream().map(Cost::run).toList());
          table.add(
              model.model().sensors().size(),
              name,
              window,
              100 * score.detection().share(),
              100 * score.falseAlarms().share(),
              mean(some, Cost::tests),
              mean(some, Cost::millis),
              mean(some, Cost::passes));
        });
  }

  private static Cost diagnose(Pipeline pipeline, Trial trial) {
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    Diagnosis diagnosis = pipeline.diagnose(trial.window());
    long spent = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
    double filtered = diagnosis.tests().stream().mapToInt(test -> test.sensors().size()).sum();
    return new Cost(
        new TrialResult(trial.faults(), diagnosis, List.of()),
        diagnosis.tests().size(),
        spent / 1e6,
        filtered / trial.window().sensors());
  }

  private static double mean(List<Cost> costs, ToDoubleFunction<Cost> figure) {
    return costs.stream().mapToDouble(figure).average().orElse(Double.NaN);
  }
}
