package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.strategy.Remembering;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.Comparisons.Compared;
import org.sensorsieve.diagnosis.search.CountedRandom;
import org.sensorsieve.diagnosis.search.TestData;
import org.sensorsieve.diagnosis.search.ZoneSearch;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.state.ZoneState;
import org.sensorsieve.diagnosis.structure.Blame;
import org.sensorsieve.diagnosis.structure.Weather;
import org.sensorsieve.diagnosis.weigh.Finding;
import org.sensorsieve.diagnosis.weigh.History;
import org.sensorsieve.diagnosis.weigh.Weighing;
import org.sensorsieve.diagnosis.weigh.Weighing.Weighed;

/**
 * Takes one zone through a round: first its tests, then, once the network is weighed, its verdicts.
 */
final class ZoneJudge {
  /**
   * Each zone is another chance for a false alarm of the model. Up to so many, that is negligible.
   */
  private static final int FEW_ZONES = 8;

  /** The tests of a round, and the zone's state once they are done. */
  record Tested(Comparisons comparisons, ZoneState state) {}

  /** The verdicts of a round on the zone's own sensors, by their index in the model. */
  record Judged(Map<Integer, Verdict> verdicts, ZoneState state) {}

  private final Model model;
  private final KindRules rules;
  private final Zone zone;
  private final List<ZoneSearch> conditions;
  private final Search strategy;
  private final CountedRandom random;
  private final PipelineOptions options;

  /** Takes the zone's tests in each of the model's conditions. */
  ZoneJudge(
      Model model,
      KindRules rules,
      int index,
      List<ZoneTests> tests,
      Strategy strategy,
      long seed,
      PipelineOptions options) {
    this.model = model;
    this.rules = rules;
    this.options = options;
    zone = model.zones().get(index);
    random = new CountedRandom(seed);
    Search search = strategy.start(zone.sensors().size(), options.strategySettings(), random);
    this.strategy = search;
    conditions =
        IntStream.range(0, tests.size())
            .mapToObj(
                k ->
                    new ZoneSearch(
                        model, model.conditions().get(k).get(index), tests.get(k), search, options))
            .toList();
  }

  Zone zone() {
    return zone;
  }

  /** Lets the strategy go on from a stored state. */
  void resume(ZoneState state) {
    random.skipTo(Math.max(random.draws(), state.draws()));
    if (strategy instanceof Remembering remembering
        && state.priors().size() == zone.sensors().size()) {
      remembering.recall(state.priors());
    }
  }

  /** Observes a window of the whole model as the present state would. That costs nothing yet. */
  Foresight foresee(Window whole, List<SensorState> sensors, ZoneState state) {
    List<Baseline> baselines = baselines(sensors);
    return new Foresight(
        state.condition(),
        baselines,
        conditions
            .get(state.condition())
            .tests()
            .observe(Optional.empty(), own(whole), baselines, 0));
  }

  /**
   * Runs the test that nearly every round begins with: that of the sensors that were last trusted.
   */
  void anticipate(Foresight foresight, ZoneState state) {
    int[] pool = state.trusted().stream().mapToInt(i -> i).toArray();
    Observation observation = foresight.observation().following(state.weather().common());
    if (pool.length >= ZoneTests.SMALLEST_POOL && observation.testable(pool)) {
      observation.examine(pool, options.falseAlarmRate());
    }
  }

  /**
   * Takes the zone's channels from a window of the whole model, and the screen's verdicts on it.
   */
  TestData data(
      Optional<Window> past,
      Window whole,
      Map<Integer, Screened> screened,
      List<SensorState> sensors,
      ZoneState state,
      int condition,
      Optional<Foresight> foresight) {
    Window window = own(whole);
    Map<Integer, Screened> byChannel = new HashMap<>();
    for (int c = 0; c < zone.sensors().size(); c++) {
      Screened verdict = screened.get(zone.sensors().get(c));
      if (verdict != null) {
        byChannel.put(c, verdict);
      }
    }
    List<Baseline> baselines = baselines(sensors);
    double followed = condition == state.condition() ? state.weather().common() : 0;
    return new TestData(
        window,
        foresight
            .filter(seen -> seen.holds(condition, baselines))
            .map(seen -> seen.observation().following(followed))
            .orElseGet(
                () ->
                    conditions
                        .get(condition)
                        .tests()
                        .observe(past.map(this::own), window, baselines, followed)),
        byChannel);
  }

  private Window own(Window whole) {
    return whole.select(zone.sensors().stream().mapToInt(i -> i).toArray());
  }

  private List<Baseline> baselines(List<SensorState> sensors) {
    return zone.sensors().stream().map(s -> sensors.get(s).rebaselining().baseline()).toList();
  }

  /**
   * Runs the tests without the sensors that are out, which are given by their index in the model.
   *
   * @param data gives a pool's data under a condition
   * @param partial whether a patrol read only some of the zone, too few to tell its modes apart
   */
  Tested test(
      ZoneState state,
      List<SensorState> sensors,
      Set<Integer> out,
      BiFunction<Integer, List<Integer>, TestData> data,
      boolean fresh,
      boolean partial,
      double temperature) {
    IntFunction<SensorState> of = c -> sensors.get(zone.sensors().get(c));
    List<Integer> candidates =
        IntStream.of(zone.testable())
            .filter(c -> !out.contains(zone.sensors().get(c)))
            .filter(
                c -> c < zone.judged() || !(of.apply(c).apart() || of.apply(c).fault().isPresent()))
            .boxed()
            .toList();
    Set<Integer> apart =
        candidates.stream().filter(c -> of.apply(c).apart()).collect(Collectors.toSet());
    int condition =
        fresh || partial
            ? state.condition()
            : condition(state, candidates.stream().filter(c -> !apart.contains(c)).toList(), data);
    Comparisons seen =
        conditions
            .get(condition)
            .run(candidates, apart, pool -> data.apply(condition, pool), fresh);
    Weather weather = condition == state.condition() ? state.weather() : Weather.UNSEEN;
    if (!partial && seen.findings().isPresent() && seen.latest().isPresent()) {
      weather = weather.add(shifts(seen.latest().get(), seen.trusted()), temperature);
    }
    // In the sequential mode no window holds all sensors, so an alarm tries the next condition.
    boolean next = fresh && state.misfit().pending() && conditions.size() > 1;
    return new Tested(
        seen,
        new ZoneState(
            next ? (condition + 1) % conditions.size() : condition,
            seen.trusted(),
            weather,
            state.misfit(),
            state.reason(),
            state.priors(),
            state.draws()));
  }

  /** The condition whose modes lie nearest, and under which the sensors agree best. */
  private int condition(
      ZoneState state, List<Integer> channels, BiFunction<Integer, List<Integer>, TestData> data) {
    if (conditions.size() == 1 || channels.size() < ZoneTests.SMALLEST_POOL) {
      return state.condition();
    }
    int[] pool = channels.stream().mapToInt(i -> i).toArray();
    double[] fit = new double[conditions.size()];
    for (int k = 0; k < fit.length; k++) {
      TestData under = data.apply(k, channels);
      double score =
          under.observation().testable(pool)
              ? under.observation().examine(pool, options.falseAlarmRate()).outcome().score()
              : 0;
      fit[k] =
          -Weather.distance(shifts(under, channels), k == state.condition())
              - Math.log(Math.max(1, score));
    }
    return Samples.largest(fit);
  }

  private static List<ModeShift> shifts(TestData data, List<Integer> trusted) {
    int[] witnesses = data.witnesses(trusted);
    return witnesses.length < 2 ? List.of() : data.observation().modeShifts(witnesses);
  }

  /**
   * Names the faults and decides whether the model fits. The weighed are by their index in the
   * model.
   */
  Judged judge(
      Tested tested, Map<Integer, Weighed> weighed, List<SensorState> sensors, double temperature) {
    Comparisons seen = tested.comparisons();
    ZoneState state = tested.state();
    Map<Integer, Verdict> verdicts = new HashMap<>();
    seen.settled().forEach((c, screened) -> verdicts.put(c, screened.verdict()));
    Delay delay = state.misfit();
    String reason = state.reason();
    if (seen.findings().isPresent()) {
      Map<Integer, Finding> findings = new TreeMap<>();
      Map<Integer, Explanation> faults = new TreeMap<>();
      seen.compared()
          .forEach(
              (c, compared) -> {
                Weighed own =
                    c < zone.judged() ? weighed.get(zone.sensors().get(c)) : borrowed(compared);
                if (own != null) {
                  findings.put(c, own.finding());
                  if (own.accused()) {
                    double tolerance =
                        (flagged(c, sensors) ? Weighing.STAYS : 1) * options.gainTolerance();
                    rules
                        .explain(zone.sensors().get(c), own, compared, tolerance)
                        .ifPresent(fault -> faults.put(c, fault));
                  }
                }
              });
      Blame blame =
          rules.blame(seen, faults, c -> flagged(c, sensors), this::name, options.falseAlarmRate());
      Optional<String> misfit = rules.misfit(seen, faults, blame, state.weather(), temperature);
      delay =
          delay.add(
              misfit.isPresent(),
              options.withDelays(options.onDelay() + furtherDelay(), options.offDelay()));
      reason = misfit.orElse(reason);
      boolean doubted = misfit.isPresent() || delay.raised();
      findings.forEach(
          (c, finding) ->
              verdicts.put(
                  c,
                  verdict(
                      c,
                      seen,
                      finding,
                      Optional.ofNullable(faults.get(c)),
                      doubted,
                      sensors.get(zone.sensors().get(c)))));
      verdicts.putAll(blame.undecided());
      for (int c = 0; c < zone.judged(); c++) {
        verdicts.putIfAbsent(
            c,
            Verdict.unknown(
                name(c), doubted ? Verdicts.MISFIT : "The tests of this round could not decide."));
      }
      List<Double> probabilities = new ArrayList<>(seen.findings().get().probabilities());
      findings.forEach((c, finding) -> probabilities.set(c, Verdicts.probability(finding.score())));
      strategy.confirmed(new Findings(probabilities, faults.keySet()));
    }
    Map<Integer, Verdict> own = new HashMap<>();
    verdicts.forEach(
        (c, verdict) -> {
          if (c < zone.judged()) {
            own.put(zone.sensors().get(c), verdict);
          }
        });
    List<Double> priors =
        strategy instanceof Remembering remembering ? remembering.priors() : List.of();
    return new Judged(
        own,
        new ZoneState(
            state.condition(),
            state.trusted(),
            state.weather(),
            delay,
            reason,
            priors,
            random.draws()));
  }

  /**
   * One more window for each doubling of the zones: it ends about half of the runs that are chance.
   */
  private int furtherDelay() {
    return Integer.SIZE - Integer.numberOfLeadingZeros((model.zones().size() - 1) / FEW_ZONES);
  }

  private boolean flagged(int channel, List<SensorState> sensors) {
    return sensors.get(zone.sensors().get(channel)).hold().delay().raised();
  }

  /** A neighbouring zone keeps the evidence on such a sensor; here only this window counts. */
  private Weighed borrowed(Compared compared) {
    Finding finding = History.EMPTY.weigh(compared.member().symptoms(), limit());
    return new Weighed(History.EMPTY, finding, finding.score() > 1);
  }

  private Verdict verdict(
      int channel,
      Comparisons seen,
      Finding finding,
      Optional<Explanation> found,
      boolean doubted,
      SensorState before) {
    Compared compared = Objects.requireNonNull(seen.compared().get(channel));
    Explanation fault = found.orElse(null);
    if (doubted && (fault == null ? !seen.agreed() || finding.score() > 1 : !fault.sensorOnly())) {
      return Verdict.unknown(name(channel), Verdicts.MISFIT);
    } else if (fault == null) {
      return Verdicts.ok(name(channel), finding);
    }
    Instant onset = finding.onsets().getOrDefault(fault.symptom(), compared.start());
    if (!onset.isBefore(compared.start()) && !before.hold().delay().pending()) {
      List<Integer> others = seen.trusted().stream().filter(c -> c != channel).toList();
      onset =
          compared.alone().flatMap(data -> rules.onset(data, channel, others, fault)).orElse(onset);
      if (model.zones().size() > 1) {
        compared.alone().ifPresent(data -> data.observation().forget());
      }
    }
    return new Verdict(
        name(channel),
        Status.FAULTY,
        Verdicts.probability(finding.score()),
        Optional.of(new Fault(fault.kind(), fault.size(), onset)),
        fault.reason());
  }

  /** Reconstructions, without their level, of those of the sensors that are judged here. */
  Map<Integer, Estimate> reconstruct(
      Optional<Window> past,
      Window whole,
      Set<Integer> wanted,
      ZoneState state,
      List<SensorState> sensors) {
    List<Integer> targets =
        IntStream.range(0, zone.judged())
            .filter(c -> wanted.contains(zone.sensors().get(c)))
            .boxed()
            .toList();
    Map<Integer, Estimate> estimates = new HashMap<>();
    if (!targets.isEmpty()) {
      TestData data =
          data(past, whole, Map.of(), sensors, state, state.condition(), Optional.empty());
      List<Integer> present = Arrays.stream(data.witnesses(state.trusted())).boxed().toList();
      targets.stream()
          .collect(
              Collectors.groupingBy(
                  target -> present.stream().filter(c -> !c.equals(target)).toList()))
          .forEach(
              (witnesses, group) -> {
                if (!witnesses.isEmpty()) {
                  data.observation()
                      .reconstruct(
                          witnesses.stream().mapToInt(i -> i).toArray(),
                          group.stream().mapToInt(i -> i).toArray())
                      .forEach((c, estimate) -> estimates.put(zone.sensors().get(c), estimate));
                }
              });
    }
    return estimates;
  }

  private double limit() {
    return Symptom.limit(options.falseAlarmRate());
  }

  private String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }
}
