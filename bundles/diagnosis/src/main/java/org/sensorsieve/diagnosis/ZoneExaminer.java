package org.sensorsieve.diagnosis;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.strategy.Remembering;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.CountedRandom;
import org.sensorsieve.diagnosis.search.PoolData;
import org.sensorsieve.diagnosis.search.ZoneSearch;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.state.ZoneState;
import org.sensorsieve.diagnosis.structure.ModalTrend;

/** Runs one zone's tests of a round, in the condition of the model that fits best. */
final class ZoneExaminer {
  /** The tests of a round, and the zone's state once they are done. */
  record Tested(Comparisons comparisons, ZoneState state) {}

  private final Zone zone;
  private final List<ZoneSearch> conditions;
  private final Search strategy;
  private final CountedRandom random;
  private final Criteria criteria;

  /** Takes the zone's tests in each of the model's conditions. */
  ZoneExaminer(
      Model model,
      int index,
      List<ZoneTests> tests,
      Strategy strategy,
      long seed,
      PipelineOptions options) {
    zone = model.zones().get(index);
    List<String> names = zone.sensors().stream().map(model.sensors()::get).toList();
    criteria = new Criteria(options.limit(), ZoneSets.loggers(zone, names, options.loggers()));
    random = new CountedRandom(seed);
    Search search = strategy.start(zone.sensors().size(), options.strategySettings(), random);
    this.strategy = search;
    conditions =
        IntStream.range(0, tests.size())
            .mapToObj(
                k ->
                    new ZoneSearch(
                        model,
                        model.conditions().get(k).get(index),
                        tests.get(k),
                        search,
                        options,
                        criteria))
            .toList();
  }

  Criteria criteria() {
    return criteria;
  }

  /** Tells the strategy what was decided. */
  void confirmed(Findings findings) {
    strategy.confirmed(findings);
  }

  /** What the strategy believes of each channel, if it remembers. */
  List<Double> priors() {
    return strategy instanceof Remembering remembering ? remembering.priors() : List.of();
  }

  long draws() {
    return random.draws();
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
  Lookahead foresee(Window whole, List<SensorState> sensors, ZoneState state) {
    List<Baseline> baselines = baselines(sensors);
    return new Lookahead(
        state.condition(),
        baselines,
        conditions
            .get(state.condition())
            .tests()
            .observe(Optional.empty(), own(whole), baselines, 0));
  }

  /** Runs the test that nearly every round begins with: that of the sensors that can witness. */
  void anticipate(Lookahead lookahead, ZoneState state, List<SensorState> sensors) {
    int[] pool =
        IntStream.of(zone.testable())
            .filter(
                c -> {
                  SensorState own = sensors.get(zone.sensors().get(c));
                  return !own.apart()
                      && (state.trusted().contains(c)
                          || own.fault()
                              .filter(
                                  EnumSet.of(FaultKind.GAIN, FaultKind.LAG, FaultKind.FLIP)
                                      ::contains)
                              .isPresent());
                })
            .toArray();
    Observation observation = lookahead.observation().following(state.modalTrend().common());
    if (pool.length >= ZoneTests.SMALLEST_POOL && observation.testable(pool)) {
      observation.examine(pool, criteria);
    }
  }

  /**
   * Takes the zone's channels from a window of the whole model, and the screen's verdicts on it.
   */
  PoolData data(
      Optional<Window> past,
      Window whole,
      Map<Integer, Screened> screened,
      List<SensorState> sensors,
      ZoneState state,
      int condition,
      Optional<Lookahead> lookahead) {
    Window window = own(whole);
    Map<Integer, Screened> byChannel = new HashMap<>();
    for (int c = 0; c < zone.sensors().size(); c++) {
      Screened verdict = screened.get(zone.sensors().get(c));
      if (verdict != null) {
        byChannel.put(c, verdict);
      }
    }
    List<Baseline> baselines = baselines(sensors);
    double followed = condition == state.condition() ? state.modalTrend().common() : 0;
    return new PoolData(
        window,
        lookahead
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
   * @param partial whether a rotation read only some of the zone, too few to tell its modes apart
   */
  Tested test(
      ZoneState state,
      List<SensorState> sensors,
      Set<Integer> out,
      BiFunction<Integer, List<Integer>, PoolData> data,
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
            .run(
                candidates,
                ZoneSets.groups(apart, state),
                pool -> data.apply(condition, pool),
                fresh);
    ModalTrend modalTrend = condition == state.condition() ? state.modalTrend() : ModalTrend.UNSEEN;
    if (!partial && seen.findings().isPresent() && seen.latest().isPresent()) {
      modalTrend = modalTrend.add(shifts(seen.latest().get(), seen.trusted()), temperature);
    }
    // In the sequential mode no window holds all sensors, so an alarm tries the next condition.
    boolean next = fresh && state.misfit().pending() && conditions.size() > 1;
    return new Tested(
        seen,
        new ZoneState(
            next ? (condition + 1) % conditions.size() : condition,
            seen.trusted(),
            state.history(),
            state.shared(),
            modalTrend,
            state.misfit(),
            state.reason(),
            state.priors(),
            state.draws()));
  }

  /** The condition whose modes lie nearest, and under which the sensors agree best. */
  private int condition(
      ZoneState state, List<Integer> channels, BiFunction<Integer, List<Integer>, PoolData> data) {
    if (conditions.size() == 1 || channels.size() < ZoneTests.SMALLEST_POOL) {
      return state.condition();
    }
    int[] pool = channels.stream().mapToInt(i -> i).toArray();
    double[] fit = new double[conditions.size()];
    for (int k = 0; k < fit.length; k++) {
      PoolData under = data.apply(k, channels);
      double score =
          under.observation().testable(pool)
              ? under.observation().examine(pool, criteria).outcome().score()
              : 0;
      fit[k] =
          -ModalTrend.distance(shifts(under, channels), k == state.condition())
              - Math.log(Math.max(1, score));
    }
    return Samples.largest(fit);
  }

  private static List<ModeShift> shifts(PoolData data, List<Integer> trusted) {
    int[] witnesses = data.witnesses(trusted);
    return witnesses.length < 2 ? List.of() : data.observation().modeShifts(witnesses);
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
      PoolData data =
          data(past, whole, Map.of(), sensors, state, state.condition(), Optional.empty());
      List<Integer> present =
          Arrays.stream(data.witnesses(state.trusted()))
              .filter(c -> sensors.get(zone.sensors().get(c)).fault().isEmpty())
              .boxed()
              .toList();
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
}
