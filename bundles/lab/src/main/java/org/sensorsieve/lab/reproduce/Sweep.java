package org.sensorsieve.lab.reproduce;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Statistic;
import org.sensorsieve.core.engine.ZoneTester;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.lab.evaluate.Evaluation;
import org.sensorsieve.lab.evaluate.Trial;

/**
 * Injects faults and lets several variants diagnose each window, taking their word as the paper
 * does: no confirmation and no hold.
 *
 * @param faulty the faulty sensors of each run, or {@link #UP_TO_TWO}
 */
record Sweep(Setup setup, Evaluation model, Statistic statistic, int faulty, int runs) {
  /** The paper's protocol: 0, 1 and 2 faulty sensors equally often. */
  static final int UP_TO_TWO = -1;

  /** The rates of one variant for one kind of fault, in per cent. */
  record Rates(FaultKind kind, Variant variant, double detection, double falseAlarms) {}

  private record Flags(Set<Integer> truth, List<Set<Integer>> byVariant) {}

  List<Rates> run(List<FaultKind> kinds, List<Variant> variants) {
    List<Flags> all =
        IntStream.range(0, runs * kinds.size())
            .parallel()
            .mapToObj(job -> once(kinds.get(job % kinds.size()), job / kinds.size(), variants))
            .toList();
    int sensors = model.model().sensors().size();
    List<Rates> rates = new ArrayList<>();
    for (int k = 0; k < kinds.size(); k++) {
      for (int v = 0; v < variants.size(); v++) {
        double faults = 0;
        double found = 0;
        double flagged = 0;
        for (int run = 0; run < runs; run++) {
          Flags flags = all.get(run * kinds.size() + k);
          faults += flags.truth().size();
          found +=
              (double) flags.byVariant().get(v).stream().filter(flags.truth()::contains).count();
          flagged += flags.byVariant().get(v).size();
        }
        double wrong = (flagged - found) / ((double) sensors * runs - faults);
        rates.add(new Rates(kinds.get(k), variants.get(v), 100 * found / faults, 100 * wrong));
      }
    }
    return rates;
  }

  private Flags once(FaultKind kind, int run, List<Variant> variants) {
    Trial trial = setup.draw(model, kind, faulty == UP_TO_TWO ? run % 3 : faulty, run);
    Panel panel = new Panel(variants, setup.seedOf(-1 - run * setup.effort.designs() / runs));
    PipelineOptions defaults = PipelineOptions.defaults();
    PipelineOptions options =
        defaults
            .withStatistic(statistic, defaults.falseAlarmRate())
            .withTests(Variant.UNLIMITED, false)
            .withDelays(1, 1);
    List<Verdict> verdicts =
        model.prepared().open(panel, options).diagnose(trial.window()).verdicts();
    // The panel flags nothing, so a flag here is the screen's, which every variant shares.
    for (int sensor = 0; sensor < verdicts.size(); sensor++) {
      if (verdicts.get(sensor).status() == Status.FAULTY) {
        for (Set<Integer> flags : panel.flags) {
          flags.add(sensor);
        }
      }
    }
    setup.runDone();
    return new Flags(trial.faults().keySet(), panel.flags);
  }

  /** Stands in the pipeline as one strategy, and runs every variant on the tester it is given. */
  private static final class Panel implements Strategy {
    final List<Set<Integer>> flags;
    private final List<Variant> variants;
    private final long seed;

    Panel(List<Variant> variants, long seed) {
      this.variants = variants;
      this.seed = seed;
      flags = variants.stream().<Set<Integer>>map(variant -> new HashSet<>()).toList();
    }

    @Override
    public String name() {
      return "panel";
    }

    @Override
    public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
      return tester -> {
        Zone zone = ((ZoneTester) tester).zone();
        Map<Pool, Double> scores = new HashMap<>();
        for (int v = 0; v < variants.size(); v++) {
          Variant variant = variants.get(v);
          variant
              .strategy()
              .start(sensors, variant.settings(), new SplittableRandom(seed))
              .run(
                  variant.tests() == Variant.UNLIMITED
                      ? tester
                      : new Replay(tester, scores, variant.tests(), variant.threshold()))
              .faulty()
              .stream()
              .filter(channel -> channel < zone.judged())
              .map(zone.sensors()::get)
              .forEach(flags.get(v)::add);
        }
        return new Findings(Collections.nCopies(sensors, 0.0), Set.of());
      };
    }
  }
}
