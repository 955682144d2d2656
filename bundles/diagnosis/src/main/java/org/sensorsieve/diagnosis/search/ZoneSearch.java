package org.sensorsieve.diagnosis.search;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Diagnosis.PoolTest;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.screen.Step;

/** The tests of one zone in one round: steps, then the strategy, then elimination. */
public record ZoneSearch(
    Model model,
    Zone zone,
    ZoneTests tests,
    Search strategy,
    PipelineOptions options,
    Criteria criteria) {
  /**
   * Runs the round.
   *
   * @param candidates the channels that may be tested
   * @param apart groups of those that may witness no other
   * @param data gives the data for a pool: the same window each time, unless it is fresh
   */
  public Comparisons run(
      List<Integer> candidates,
      List<List<Integer>> apart,
      Function<List<Integer>, PoolData> data,
      boolean fresh) {
    List<PoolTest> log = new ArrayList<>();
    Map<Integer, Screened> settled =
        fresh || !options.confirm() || model.kind() == ModelKind.SLOW
            ? new HashMap<>()
            : steps(data.apply(candidates), candidates, log);
    List<Integer> available = candidates.stream().filter(c -> !settled.containsKey(c)).toList();
    if (available.size() < ZoneTests.SMALLEST_POOL) {
      return untested(
          available,
          "Fewer than "
              + ZoneTests.SMALLEST_POOL
              + " sensors have usable data, too few to compare.",
          settled,
          log);
    } else if (!fresh && !data.apply(available).observation().testable(array(available))) {
      return untested(available, "Too many samples are missing in this window.", settled, log);
    }
    List<List<Integer>> groups =
        apart.stream()
            .map(group -> group.stream().filter(available::contains).toList())
            .filter(group -> !group.isEmpty())
            .toList();
    Round round =
        new Round(
            this,
            available,
            groups.stream().flatMap(List::stream).collect(Collectors.toSet()),
            data,
            fresh,
            log);
    Findings findings = strategy.run(round);
    if (!options.confirm()) {
      available.forEach(c -> settled.put(c, Screened.of(unconfirmed(c, findings, round))));
      settled.putAll(round.screened());
      List<Integer> trusted =
          available.stream().filter(c -> !findings.faulty().contains(c)).toList();
      return new Comparisons(
          settled,
          Map.of(),
          Optional.empty(),
          trusted,
          true,
          Optional.empty(),
          round.latest(),
          log);
    }
    Elimination elimination = new Elimination(round, findings, groups);
    settled.putAll(round.screened());
    elimination.members().keySet().removeAll(settled.keySet());
    return new Comparisons(
        settled,
        elimination.members(),
        elimination.window(),
        elimination.sound(),
        elimination.restored(),
        Optional.of(findings),
        round.latest(),
        log);
  }

  private Comparisons untested(
      List<Integer> channels, String reason, Map<Integer, Screened> settled, List<PoolTest> log) {
    channels.forEach(c -> settled.put(c, Screened.of(Verdict.unknown(name(c), reason))));
    return new Comparisons(
        settled,
        Map.of(),
        Optional.empty(),
        channels,
        true,
        Optional.empty(),
        Optional.empty(),
        log);
  }

  /** The strategy's word, as the paper takes it. */
  private Verdict unconfirmed(int channel, Findings findings, Round round) {
    double probability = findings.probabilities().get(channel);
    if (findings.faulty().contains(channel)) {
      Instant start = round.latest().map(data -> data.window().start()).orElse(Instant.EPOCH);
      return Verdicts.faulty(
          name(channel),
          probability,
          new Fault(FaultKind.OTHER, 0, start),
          "The pools that hold it test positive; it was not confirmed.");
    }
    return round.log().stream()
            .anyMatch(test -> test.sensors().contains(zone.sensors().get(channel)))
        ? Verdicts.ok(name(channel), probability, Verdicts.AGREES)
        : Verdict.unknown(name(channel), "It was in no pool.");
  }

  /** Convicts the sensors whose level stepped although their neighbours saw nothing. */
  private Map<Integer, Screened> steps(
      PoolData data, List<Integer> candidates, List<PoolTest> log) {
    List<Integer> stepped =
        candidates.stream().filter(c -> Step.isLikely(data.window().channel(c))).toList();
    Map<Integer, Screened> found = new HashMap<>();
    if (!stepped.isEmpty() && 2 * stepped.size() < candidates.size()) {
      int[] steady = array(candidates.stream().filter(c -> !stepped.contains(c)).toList());
      List<double[]> expected = data.observation().smooth(steady, array(stepped));
      for (int c : stepped) {
        Step.find(data.window().channel(c), expected.get(stepped.indexOf(c)))
            .ifPresent(step -> found.put(c, step.verdict(name(c), data.window())));
      }
      log.add(
          new PoolTest(
              candidates.stream().map(zone.sensors()::get).toList(),
              new Outcome(!found.isEmpty(), found.isEmpty() ? 0 : 2),
              true));
    }
    return found;
  }

  private String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }

  private static int[] array(List<Integer> values) {
    return values.stream().mapToInt(i -> i).toArray();
  }
}
