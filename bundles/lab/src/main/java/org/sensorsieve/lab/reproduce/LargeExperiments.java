package org.sensorsieve.lab.reproduce;

import static org.sensorsieve.lab.reproduce.ResultColumns.DETECTION;
import static org.sensorsieve.lab.reproduce.ResultColumns.FAULTY;
import static org.sensorsieve.lab.reproduce.ResultColumns.METHOD;
import static org.sensorsieve.lab.reproduce.ResultColumns.TESTS;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.lab.pools.Campaign;

/** The paper's section 7.2: 1,000 sensors and a simulated test. No recording is involved. */
final class LargeExperiments {
  static final String ERROR = "error";
  static final String NEEDED = "tests needed";
  static final String OPENING = "opening pools";
  static final String PRIOR = "prior of being normal";

  private static final String FALSE_FLAGS = "false flags";
  private static final int SENSORS = 1000;
  private static final int POINTS = 40;
  private static final String GOAL =
      """
      The fewest tests after which 95% of the faulty sensors are flagged and false flags average \
      at most 5% of their number. An empty cell means that this was never reached.""";

  private LargeExperiments() {}

  static List<ResultTable> besideHwang(Setup setup) {
    ResultTable curves =
        new ResultTable(
            "large",
            "1,000 sensors: BGT beside Hwang's splitting, and joint",
            """
            Each outcome is flipped with the given probability. Hwang's method is told the number \
            of faulty sensors, and the others their share as a prior.""",
            FAULTY,
            ERROR,
            METHOD,
            TESTS,
            DETECTION,
            FALSE_FLAGS);
    ResultTable needed =
        new ResultTable(
            "large-needed",
            "1,000 sensors: tests needed",
            GOAL,
            FAULTY,
            ERROR,
            METHOD,
            NEEDED,
            "counting bound",
            "ratio",
            "final " + DETECTION);
    for (int faulty : new int[] {4, 10, 50}) {
      for (double error : new double[] {0, 0.03, 0.05}) {
        Campaign campaign =
            new Campaign(SENSORS, faulty, error, setup.effort.largeRuns(), setup.seed);
        int limit = (int) (3 * campaign.countingBound());
        for (String name : List.of("hwang", "bgt", "joint")) {
          Campaign.Result result = run(setup, campaign, name, campaign.settingsFor(name), limit);
          sample(result, limit)
              .forEach(
                  (tests, at) ->
                      curves.add(
                          faulty, error, name, tests, 100 * at.detection(), at.falseFlags()));
          needed.add(
              faulty,
              error,
              name,
              needed(result),
              campaign.countingBound(),
              needed(result) / campaign.countingBound(),
              100 * at(result, limit).detection());
        }
      }
    }
    curves.plot("Detection", List.of(FAULTY, ERROR), METHOD, TESTS, DETECTION);
    curves.plot("False flags in a run", List.of(FAULTY, ERROR), METHOD, TESTS, FALSE_FLAGS);
    return List.of(curves, needed);
  }

  static List<ResultTable> priors(Setup setup) {
    ResultTable curves =
        new ResultTable(
            "priors",
            "1,000 sensors: BGT with wrong priors",
            "Four faulty sensors and no errors, so the right prior is 0.996. Half as many runs.",
            OPENING,
            PRIOR,
            TESTS,
            DETECTION,
            FALSE_FLAGS);
    ResultTable needed =
        new ResultTable(
            "priors-needed", "Wrong priors: tests needed", GOAL, OPENING, PRIOR, NEEDED);
    Campaign campaign = new Campaign(SENSORS, 4, 0, (setup.effort.largeRuns() + 1) / 2, setup.seed);
    for (int opening : new int[] {1, 25, 50}) {
      for (double normal : new double[] {0.3, 0.5, 0.7, 0.9, 0.96, 0.996}) {
        Map<String, String> settings = Map.of("prior", "" + (1 - normal), "opening", "" + opening);
        Campaign.Result result = run(setup, campaign, "bgt", settings, 1200);
        sample(result, 1200)
            .forEach(
                (tests, at) ->
                    curves.add(opening, normal, tests, 100 * at.detection(), at.falseFlags()));
        needed.add(opening, normal, needed(result));
      }
    }
    curves.plot("Detection", List.of(OPENING), PRIOR, TESTS, DETECTION);
    return List.of(curves, needed);
  }

  private static Campaign.Result run(
      Setup setup, Campaign campaign, String name, Map<String, String> settings, int limit) {
    return campaign.run(
        Services.strategy(name), settings, limit, (stage, share) -> setup.runDone());
  }

  private static double needed(Campaign.Result result) {
    return result.testsNeeded().isPresent() ? result.testsNeeded().getAsInt() : Double.NaN;
  }

  private static Map<Integer, Campaign.Point> sample(Campaign.Result result, int limit) {
    Map<Integer, Campaign.Point> points = new TreeMap<>();
    IntStream.rangeClosed(0, POINTS)
        .map(k -> k * limit / POINTS)
        .forEach(n -> points.put(n, at(result, n)));
    return points;
  }

  /** A strategy that has stopped keeps its findings. */
  private static Campaign.Point at(Campaign.Result result, int tests) {
    return result.curve().get(Math.min(tests, result.curve().size() - 1));
  }
}
