package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.decide.Decision;
import org.sensorsieve.diagnosis.decide.Finding;
import org.sensorsieve.diagnosis.decide.Tolerance;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.name.Assurances;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.PoolData;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.state.ZoneState;
import org.sensorsieve.diagnosis.weigh.Rebaselining;

/** Turns one zone's tests into its verdicts, once the whole network has been tested. */
final class ZoneJudge {
  /**
   * Each zone is another chance for a false alarm of the model. Up to so many, that is negligible.
   */
  private static final int FEW_ZONES = 8;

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
  private final ZoneExaminer examiner;
  private final Zone zone;
  private final PipelineOptions options;
  private final Criteria criteria;
  private final double[] tolerances;

  ZoneJudge(Model model, KindRules rules, ZoneExaminer examiner, PipelineOptions options) {
    this.model = model;
    this.rules = rules;
    this.examiner = examiner;
    this.options = options;
    zone = examiner.zone();
    criteria = examiner.criteria();
    tolerances =
        zone.sensors().stream()
            .map(model.sensors()::get)
            .mapToDouble(options.tolerances()::of)
            .toArray();
  }

  Zone zone() {
    return zone;
  }

  /** Decides on the zone's history with this round in it, and on whether the model fits. */
  Judged judge(ZoneExaminer.Tested tested, List<SensorState> sensors, double temperature) {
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
      examiner.confirmed(new Findings(probabilities, verdicts.faults.keySet()));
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
                examiner.priors(),
                examiner.draws())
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

  private String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }
}
