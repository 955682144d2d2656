package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.strategy.Remembering;
import org.sensorsieve.diagnosis.decide.Decision;
import org.sensorsieve.diagnosis.decide.Finding;
import org.sensorsieve.diagnosis.decide.Tolerance;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.name.Assurances;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.CountedRandom;
import org.sensorsieve.diagnosis.search.PoolData;
import org.sensorsieve.diagnosis.search.ZoneSearch;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.state.ZoneState;
import org.sensorsieve.diagnosis.structure.ModalTrend;
import org.sensorsieve.diagnosis.weigh.Rebaselining;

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

  /**
   * One of the zone's own sensors after a round.
   *
   * @param verdict before the hold; empty if the zone has none
   * @param creeps whether its fault grows
   * @param undecided whether its conditions kept the test from telling
   */
  record Standing(
      SensorState state,
      Optional<Verdict> verdict,
      boolean creeps,
      boolean undecided,
      Assurance assurance) {}

  /** The result of a round. Sensors are given by their index in the model. */
  record Judged(Map<Integer, Standing> sensors, ZoneState state) {}

  private final Model model;
  private final KindRules rules;
  private final Zone zone;
  private final List<ZoneSearch> conditions;
  private final Search strategy;
  private final CountedRandom random;
  private final PipelineOptions options;
  private final Criteria criteria;
  private final double[] tolerances;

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
    List<String> names = zone.sensors().stream().map(model.sensors()::get).toList();
    criteria = new Criteria(options.limit(), ZoneSets.loggers(zone, names, options.loggers()));
    tolerances = names.stream().mapToDouble(options.tolerances()::of).toArray();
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

  /** Decides on the zone's history with this round in it, and on whether the model fits. */
  Judged judge(Tested tested, List<SensorState> sensors, double temperature) {
    Comparisons seen = tested.comparisons();
    ZoneState state = tested.state();
    IntFunction<SensorState> of = c -> sensors.get(zone.sensors().get(c));
    IntPredicate flagged = c -> of.apply(c).hold().delay().raised();
    List<Integer> channels = IntStream.of(zone.testable()).boxed().toList();
    List<Suspect> learning =
        channels.stream()
            .filter(c -> of.apply(c).rebaselining().learning())
            .map(Suspect::any)
            .toList();
    Decision decision =
        new Decision(
            seen.window().map(state.history()::with).orElse(state.history()),
            ZoneSets.standing(channels.stream().filter(flagged::test).toList(), state),
            learning,
            criteria,
            new Tolerance(
                options.gainTolerance(),
                c -> tolerances[c] / model.scales().get(zone.sensors().get(c))));
    ZoneVerdicts verdicts =
        new ZoneVerdicts(model, zone, seen, decision, criteria.limit(), flagged);
    Delay delay = state.misfit();
    Optional<String> misfit = Optional.empty();
    if (seen.findings().isPresent()) {
      misfit = rules.misfit(seen, verdicts, criteria, state.modalTrend(), temperature);
      delay =
          delay.add(
              misfit.isPresent(),
              options.withDelays(options.onDelay() + furtherDelay(), options.offDelay()));
      List<Double> probabilities = new ArrayList<>(seen.findings().get().probabilities());
      seen.members().keySet().forEach(c -> probabilities.set(c, verdicts.probability(c)));
      strategy.confirmed(new Findings(probabilities, verdicts.faults.keySet()));
    }
    boolean doubted = misfit.isPresent() || delay.raised();
    Map<Integer, Standing> own = new HashMap<>();
    List<Integer> rebased = new ArrayList<>();
    for (int c = 0; c < zone.judged(); c++) {
      Standing standing = standing(c, of.apply(c), seen, decision, verdicts, doubted);
      own.put(zone.sensors().get(c), standing);
      Rebaselining before = of.apply(c).rebaselining();
      Rebaselining after = standing.state().rebaselining();
      if (!after.baseline().equals(before.baseline()) || after.learning() != before.learning()) {
        rebased.add(c);
      }
    }
    return new Judged(
        own,
        new ZoneState(
                state.condition(),
                state.trusted(),
                // Where no minority explains the misfit, there was no reference to measure against.
                seen.agreed() ? decision.history() : state.history(),
                decision.findings().stream().map(Finding::suspect).filter(Suspect::shared).toList(),
                state.modalTrend(),
                delay,
                misfit.orElse(state.reason()),
                strategy instanceof Remembering remembering ? remembering.priors() : List.of(),
                random.draws())
            .forgetting(rebased));
  }

  private Standing standing(
      int channel,
      SensorState before,
      Comparisons seen,
      Decision decision,
      ZoneVerdicts verdicts,
      boolean doubted) {
    Member member = seen.members().get(channel);
    Explanation fault = verdicts.faults.get(channel);
    SensorState state = before;
    Optional<Verdict> verdict;
    if (member == null) {
      verdict =
          seen.findings()
              .map(
                  unused ->
                      Verdict.unknown(
                          name(channel),
                          doubted ? Verdicts.MISFIT : "The tests of this round could not decide."));
    } else if (before.rebaselining().learning()) {
      Rebaselining next =
          member.doubt().isPresent() && member.witnessed()
              ? before.rebaselining()
              : before
                  .rebaselining()
                  .next(decision.historyOf(channel), channel, member, criteria.limit());
      state = before.with(next, false, member.witnessed());
      verdict =
          Optional.of(
              Verdict.unknown(
                  name(channel), "It was replaced, and its new baseline is being learnt."));
    } else {
      if (fault != null && !before.hold().delay().pending() && !verdicts.inDoubt(channel)) {
        verdicts.faults.put(channel, dated(channel, fault, seen, verdicts));
      }
      verdict = Optional.of(verdicts.of(channel, doubted));
      // A change of the process is judged anew in each window, with all its tags together.
      boolean aside =
          fault != null && !fault.symptom().corrigible() && (!doubted || fault.sensorOnly());
      state = before.with(before.rebaselining(), aside, member.witnessed());
    }
    Optional<FaultKind> kind = fault == null ? state.fault() : Optional.of(fault.fault().kind());
    Assurance assurance = assurance(channel, state.with(state.hold(), kind), decision);
    return new Standing(
        state,
        verdict.map(
            v ->
                v.status() == Status.OK
                    ? Verdicts.worth(v, assurance, options.gainTolerance())
                    : v),
        fault != null && fault.creeps(),
        member != null && fault == null && member.doubt().isPresent(),
        assurance);
  }

  private Assurance assurance(int channel, SensorState state, Decision decision) {
    int sensor = zone.sensors().get(channel);
    List<TrainingReport.SensorFit> fits = model.report().sensors();
    Assurance unseen =
        fits.isEmpty() || fits.get(sensor).redundant() ? Assurance.PENDING : Assurance.SCREENED;
    if (!state.witnessed() || state.rebaselining().learning()) {
      return state.witnessed() ? unseen : Assurance.SCREENED;
    }
    return rules
        .assurance(
            sensor, state, new Assurances(decision, channel, criteria.limit()), tolerances[channel])
        .orElse(unseen);
  }

  /** A fault that began in this window is dated to the sample, where that shows. */
  private Explanation dated(
      int channel, Explanation fault, Comparisons seen, ZoneVerdicts verdicts) {
    Optional<PoolData> data =
        seen.latest().filter(own -> !fault.fault().onset().isBefore(own.window().start()));
    List<Integer> others =
        seen.trusted().stream().filter(c -> !verdicts.faults.containsKey(c)).toList();
    // The members of a set have one onset.
    int first =
        Objects.requireNonNull(verdicts.findings.get(channel)).suspect().members().stream()
            .filter(seen.members()::containsKey)
            .findFirst()
            .orElse(channel);
    Optional<Instant> onset =
        data.filter(own -> own.witnesses(List.of(first)).length > 0)
            .flatMap(own -> rules.onset(own, first, others, fault));
    if (model.zones().size() > 1) {
      data.ifPresent(own -> own.observation().forget());
    }
    return onset.map(fault::since).orElse(fault);
  }

  /**
   * One more window for each doubling of the zones: it ends about half of the runs that are chance.
   */
  private int furtherDelay() {
    return Integer.SIZE - Integer.numberOfLeadingZeros((model.zones().size() - 1) / FEW_ZONES);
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

  private String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }
}
