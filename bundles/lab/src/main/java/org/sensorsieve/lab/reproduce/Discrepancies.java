package org.sensorsieve.lab.reproduce;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.lab.evaluate.Evaluation;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.Spread;

/** The paper's section 8: how far the state estimates of two halves lie apart. */
final class Discrepancies {
  static final String SIZE = "pool size";
  static final String CONDITION = "condition";
  static final String HALVES = "faulty in the halves";
  static final String DISCREPANCY = "discrepancy";
  static final String HEALTHY = "no fault";
  static final String ONE_FAULT = "one fault";

  private static final int SETTLING = 64;

  private final Setup setup;
  private final Evaluation model;
  private final Zone zone;

  private Discrepancies(Setup setup) {
    this.setup = setup;
    model = setup.model(Setup.ORDER);
    zone = model.model().zones().get(0);
  }

  static List<ResultTable> of(Setup setup) {
    Discrepancies experiment = new Discrepancies(setup);
    return List.of(experiment.bySize(), experiment.bySpread());
  }

  private ResultTable bySize() {
    ResultTable table =
        new ResultTable(
            "discrepancy",
            "Discrepancy against pool size",
            """
            The largest difference between the halves' state estimates, averaged over time and \
            over random pools; the fault is spikes. The unit is that of the model's states.""",
            SIZE,
            CONDITION,
            DISCREPANCY);
    for (int half = 1; 2 * half <= zone.judged(); half++) {
      double[] means = means(half, List.of(new int[] {0, 0}, new int[] {1, 0}));
      table.add(2 * half, HEALTHY, means[0]);
      table.add(2 * half, ONE_FAULT, means[1]);
    }
    table.plot("Discrepancy", List.of(), CONDITION, SIZE, DISCREPANCY);
    return table;
  }

  private ResultTable bySpread() {
    ResultTable table =
        new ResultTable(
            "spread",
            "Discrepancy against the spread of faulty sensors",
            """
            Half of a pool's sensors spike, or none. The paper's second pool is headed 10 sensors \
            but its rows have 12.""",
            SIZE,
            HALVES,
            DISCREPANCY);
    for (int half = 4; half <= 6 && 2 * half <= zone.judged(); half += 2) {
      List<int[]> spreads = new ArrayList<>(List.of(new int[] {0, 0}));
      for (int left = 0; left <= half / 2; left++) {
        spreads.add(new int[] {left, half - left});
      }
      double[] means = means(half, spreads);
      for (int k = 0; k < means.length; k++) {
        table.add(2 * half, spreads.get(k)[0] + " and " + spreads.get(k)[1], means[k]);
      }
    }
    return table;
  }

  /** For each pair of counts of faulty sensors in the two halves, the mean over random pools. */
  private double[] means(int half, List<int[]> spreads) {
    int runs = (setup.effort.adaptiveRuns() + 1) / 2;
    List<double[]> all =
        IntStream.range(0, runs).parallel().mapToObj(run -> once(half, spreads, run)).toList();
    double[] means = new double[spreads.size()];
    Arrays.setAll(means, k -> all.stream().mapToDouble(values -> values[k]).sum() / runs);
    return means;
  }

  private double[] once(int half, List<int[]> spreads, int run) {
    SplittableRandom random = new SplittableRandom(setup.seedOf(run));
    int[] pool = random.split().ints(0, zone.judged()).distinct().limit(2L * half).toArray();
    Filter left =
        Services.load(GroupTestService.class)
            .filter(zone.system(), Arrays.copyOfRange(pool, 0, half));
    Filter right =
        Services.load(GroupTestService.class)
            .filter(zone.system(), Arrays.copyOfRange(pool, half, 2 * half));
    Window healthy = setup.draw(model, FaultKind.SPIKE, 0, run).healthy();
    double[] values = new double[spreads.size()];
    for (int k = 0; k < values.length; k++) {
      Window window = healthy;
      for (int at = 0; at < pool.length; at++) {
        if (at % half < spreads.get(k)[at / half]) {
          window = Faults.inject(window, zone.sensors().get(pool[at]), FaultKind.SPIKE, random);
        }
      }
      values[k] = discrepancy(left, right, scaled(window));
    }
    setup.runDone();
    return values;
  }

  private double[][] scaled(Window window) {
    double[][] channels = new double[zone.sensors().size()][];
    for (int c = 0; c < channels.length; c++) {
      double[] channel = window.channel(zone.sensors().get(c));
      double mean = Spread.of(channel).mean();
      double scale = model.model().scales().get(zone.sensors().get(c));
      channels[c] =
          Arrays.stream(channel).map(x -> Double.isFinite(x) ? (x - mean) / scale : 0).toArray();
    }
    return channels;
  }

  private static double discrepancy(Filter left, Filter right, double[][] channels) {
    double[][] states = new double[channels[0].length][];
    left.run(channels, (sample, state, innovation) -> states[sample] = state.clone());
    double[] gaps = new double[states.length];
    right.run(
        channels,
        (sample, state, innovation) -> {
          for (int i = 0; i < state.length; i++) {
            gaps[sample] = Math.max(gaps[sample], Math.abs(state[i] - states[sample][i]));
          }
        });
    return Arrays.stream(gaps).skip(SETTLING).average().orElse(Double.NaN);
  }
}
