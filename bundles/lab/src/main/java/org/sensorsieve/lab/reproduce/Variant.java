package org.sensorsieve.lab.reproduce;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.engine.Statistic;

/**
 * One way to diagnose a window.
 *
 * @param label its name in a table
 * @param tests its budget; {@link #UNLIMITED} hands it the pipeline's own tester
 * @param threshold as a multiple of the calibrated limit
 */
record Variant(
    String label, Strategy strategy, Map<String, String> settings, int tests, double threshold) {
  static final int UNLIMITED = 100_000;

  static Variant of(String label, String strategy, Map<String, String> settings) {
    return new Variant(label, Services.strategy(strategy), settings, UNLIMITED, 1);
  }

  /** CGT with the paper's random design. */
  static Variant cgt(int bound) {
    return of("cgt", "cgt", Map.of("design", "half", "bound", "" + bound, "tests", "64"));
  }

  /** BGT as the paper sets it; with the calibrated statistic it takes each pool's own rates. */
  static Variant bgt(
      String label, String strategy, Statistic statistic, int faulty, String decoder) {
    Map<String, String> settings = new HashMap<>();
    settings.put("prior", Double.toString((double) faulty / Setup.SENSORS));
    settings.put("decoder", decoder);
    if (statistic == Statistic.PAPER) {
      settings.put("alpha", "0.01");
      settings.put("beta", "0.01");
    }
    return of(label, strategy, settings);
  }

  Variant labelled(String changed) {
    return new Variant(changed, strategy, settings, tests, threshold);
  }

  Variant with(Map<String, String> changed) {
    return new Variant(label, strategy, changed, tests, threshold);
  }

  Variant at(int budget, double multiple) {
    return new Variant(label, strategy, settings, budget, multiple);
  }

  /** This variant with each budget of a range. */
  List<Variant> budgets(int from, int to, int step) {
    return IntStream.iterate(from, n -> n <= to, n -> n + step)
        .mapToObj(n -> at(n, threshold))
        .toList();
  }
}
