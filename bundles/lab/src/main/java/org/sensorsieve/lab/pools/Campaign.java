package org.sensorsieve.lab.pools;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.strategy.Anytime;

/**
 * Repeated runs of a strategy on a network with a fixed number of faulty sensors, drawn anew for
 * each run. The strategy sees its settings, the error rate and the outcomes, and nothing else.
 *
 * @param error the probability that a test gives the wrong outcome
 */
public record Campaign(int sensors, int faulty, double error, int runs, long seed) {
  private static final double DETECTION = 0.95;
  private static final double FALSE_SHARE = 0.05;
  private static final int MOST_TESTS = 20_000;

  /**
   * The state after some tests, as means over the runs.
   *
   * @param detection the share of the faulty sensors that is flagged
   * @param falseFlags the number of healthy sensors that are flagged
   */
  public record Point(int tests, double detection, double falseFlags) {}

  /**
   * What the runs showed.
   *
   * @param testsNeeded the fewest tests after which at least 95% of the faulty sensors are flagged
   *     and false flags average at most 5% of their number
   * @param curve by rising number of tests
   * @param meanTests the tests that the strategy used when it was left to stop by itself
   */
  public record Result(OptionalInt testsNeeded, List<Point> curve, double meanTests) {
    public Result {
      curve = List.copyOf(curve);
    }
  }

  private record Tally(long found, long wrong) {}

  /** log2 C(N, d) / (1 − H2(error)): fewer tests cannot tell all fault sets apart. */
  public double countingBound() {
    double bits = 0;
    for (int k = 1; k <= faulty; k++) {
      bits += Math.log((sensors - k + 1.0) / k);
    }
    double noise = error == 0 ? 0 : -error * Math.log(error) - (1 - error) * Math.log(1 - error);
    return bits / (Math.log(2) - noise);
  }

  /** The most tests that a run is given. */
  public int limit() {
    return (int) Math.min(MOST_TESTS, Math.max(2 * sensors, 8 * countingBound()) + 20);
  }

  /** What a user would tell a strategy: the number of faults as a bound, or their share. */
  public Map<String, String> settingsFor(String strategy) {
    return switch (strategy) {
      case "cgt", "hwang" -> Map.of("bound", Integer.toString(faulty));
      case "bgt", "kf-bgt", "joint" -> Map.of("prior", Double.toString((double) faulty / sensors));
      default -> Map.of();
    };
  }

  /** Runs a strategy with at most {@code limit} tests a run. */
  public Result run(Strategy strategy, Map<String, String> settings, int limit, Progress progress) {
    if (!(strategy.start(sensors, settings, new Random(seed)) instanceof Anytime)) {
      return bisect(strategy, settings, limit, progress);
    }
    AtomicInteger done = new AtomicInteger();
    List<List<Tally>> histories =
        IntStream.range(0, runs)
            .parallel()
            .mapToObj(
                run -> {
                  List<Tally> history = once(strategy, settings, run, limit);
                  progress.report(
                      "Running " + strategy.name(), (double) done.incrementAndGet() / runs);
                  return history;
                })
            .toList();
    int longest = histories.stream().mapToInt(List::size).max().orElseThrow();
    List<Point> curve = IntStream.range(0, longest).mapToObj(n -> point(histories, n)).toList();
    return new Result(
        curve.stream().filter(this::meets).mapToInt(Point::tests).findFirst(),
        curve,
        histories.stream().mapToInt(history -> history.size() - 1).average().orElseThrow());
  }

  /** A strategy that plans for its budget is run anew for each budget that a bisection tries. */
  private Result bisect(
      Strategy strategy, Map<String, String> given, int limit, Progress progress) {
    Map<Integer, Point> curve = new TreeMap<>();
    int fails = 0;
    int suffices = limit + 1;
    int budget = (int) Math.min(limit, Math.max(1, countingBound()));
    double used = 0;
    while (suffices - fails > 1) {
      progress.report("Running " + strategy.name(), 1 - Math.pow(0.8, curve.size()));
      int tried = budget;
      Map<String, String> settings = new HashMap<>(given);
      if (strategy.name().equals("cgt")) {
        settings.put("tests", Integer.toString(tried));
      }
      List<List<Tally>> histories =
          IntStream.range(0, runs)
              .parallel()
              .mapToObj(run -> once(strategy, settings, run, tried))
              .toList();
      Point point = point(histories, tried);
      curve.put(tried, point);
      if (meets(point) || suffices > limit) {
        used = histories.stream().mapToInt(history -> history.size() - 1).average().orElseThrow();
      }
      fails = meets(point) ? fails : tried;
      suffices = meets(point) ? tried : suffices;
      budget = suffices > limit ? Math.min(limit, 2 * tried) : (fails + suffices) / 2;
    }
    OptionalInt needed = suffices > limit ? OptionalInt.empty() : OptionalInt.of(suffices);
    return new Result(needed, List.copyOf(curve.values()), used);
  }

  /** The tally after each number of tests, from none to all that were used. */
  private List<Tally> once(Strategy strategy, Map<String, String> settings, int run, int budget) {
    SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() + run);
    Set<Integer> truth =
        random
            .split()
            .ints(0, sensors)
            .distinct()
            .limit(faulty)
            .boxed()
            .collect(Collectors.toSet());
    Search search = strategy.start(sensors, settings, random.split());
    List<Tally> history = new ArrayList<>();
    Runnable note =
        () ->
            history.add(
                tally(search instanceof Anytime any ? any.soFar().faulty() : Set.of(), truth));
    Findings findings =
        search.run(new CoinTester(sensors, truth, error, budget, random.split(), note));
    history.add(tally(findings.faulty(), truth));
    return history;
  }

  private static Tally tally(Set<Integer> flagged, Set<Integer> truth) {
    long found = flagged.stream().filter(truth::contains).count();
    return new Tally(found, flagged.size() - found);
  }

  private Point point(List<List<Tally>> histories, int tests) {
    double found = 0;
    double wrong = 0;
    for (List<Tally> history : histories) {
      Tally tally = history.get(Math.min(tests, history.size() - 1));
      found += (double) tally.found();
      wrong += (double) tally.wrong();
    }
    return new Point(tests, found / ((double) runs * faulty), wrong / runs);
  }

  private boolean meets(Point point) {
    return point.detection() >= DETECTION && point.falseFlags() <= FALSE_SHARE * faulty;
  }
}
