package org.sensorsieve.diagnosis;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.decide.Decision;
import org.sensorsieve.diagnosis.decide.Finding;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.name.Naming;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.search.Comparisons;

/** Turns the decision on one zone into the verdicts of one round. Keys are the zone's channels. */
final class ZoneVerdicts {
  private final Model model;
  private final Zone zone;
  private final Comparisons seen;
  private final Decision decision;
  private final double limit;
  private final IntPredicate flagged;

  /** The faults of the sensors that were compared in this round. */
  final Map<Integer, Explanation> faults = new TreeMap<>();

  /** The findings behind them. */
  final Map<Integer, Finding> findings = new TreeMap<>();

  private final Map<Integer, Decision.Doubt> doubts;

  ZoneVerdicts(
      Model model,
      Zone zone,
      Comparisons seen,
      Decision decision,
      double limit,
      IntPredicate flagged) {
    this.model = model;
    this.zone = zone;
    this.seen = seen;
    this.decision = decision;
    this.limit = limit;
    this.flagged = flagged;
    for (Finding finding : decision.findings()) {
      for (int c : finding.suspect().members()) {
        Member member = seen.members().get(c);
        // A level that nobody can check is kept out of the others' evidence, and is no fault.
        if (member != null
            && (member.witnessed()
                || (flagged.test(c) && hasWitnesses(c))
                || model.kind() != ModelKind.SLOW)) {
          findings.putIfAbsent(c, finding);
          faults.putIfAbsent(c, new Naming(finding, member, sensor(c, finding)).explain());
        }
      }
    }
    doubts = decision.doubts();
  }

  /**
   * Whether it has them as a rule. If not, its flag is the screen's, and is the screen's to clear.
   */
  private boolean hasWitnesses(int channel) {
    List<TrainingReport.SensorFit> fits = model.report().sensors();
    return !fits.isEmpty() && fits.get(zone.sensors().get(channel)).redundant();
  }

  /** Whether two accounts differ on a channel. */
  boolean inDoubt(int channel) {
    return doubts.containsKey(channel);
  }

  /** Of a channel that was compared, where the model may be in doubt. */
  Verdict of(int channel, boolean misfit) {
    Member member = Objects.requireNonNull(seen.members().get(channel));
    Explanation fault = faults.get(channel);
    Decision.Doubt doubt = doubts.get(channel);
    String name = name(channel);
    if (misfit && (fault == null ? !seen.agreed() : !fault.sensorOnly())) {
      return Verdict.unknown(name, Verdicts.MISFIT);
    } else if (doubt != null && matters(doubt)) {
      return Verdict.unknown(
          name, Verdicts.undecided(names(doubt.blamed()), names(doubt.instead())));
    } else if (fault != null) {
      boolean counts =
          flagged.test(channel) || Objects.requireNonNull(findings.get(channel)).current();
      return new Verdict(
          name,
          counts ? Status.FAULTY : Status.SUSPECT,
          probability(channel),
          Optional.of(fault.fault()),
          fault.reason());
    }
    return member
        .doubt()
        .map(why -> Verdict.unknown(name, why))
        .orElse(Verdicts.ok(name, probability(channel), Verdicts.AGREES));
  }

  /** It does not if only levels that nobody can check are in doubt. */
  private boolean matters(Decision.Doubt doubt) {
    return Stream.concat(doubt.blamed().stream(), doubt.instead().stream())
        .anyMatch(
            c ->
                faults.containsKey(c)
                    || (seen.members().containsKey(c) && seen.members().get(c).witnessed()));
  }

  double probability(int channel) {
    Finding finding = findings.get(channel);
    if (finding != null) {
      return Verdicts.probability(Math.max(1, finding.significance() / limit));
    }
    // What lies beyond the limit and is no finding is tolerated, or over.
    double score = decision.significance(channel) / limit;
    return score < 1 ? Verdicts.probability(score) : 0;
  }

  /** The findings whose flags are not up yet, and that the structure or the process could mimic. */
  List<Finding> unexplained() {
    return findings.entrySet().stream()
        .filter(e -> !Objects.requireNonNull(faults.get(e.getKey())).sensorOnly())
        .map(Map.Entry::getValue)
        .filter(finding -> finding.suspect().members().stream().noneMatch(flagged::test))
        .distinct()
        .toList();
  }

  List<String> names(List<Integer> channels) {
    return channels.stream().map(this::name).toList();
  }

  private Naming.Sensor sensor(int channel, Finding finding) {
    int sensor = zone.sensors().get(channel);
    List<Integer> sharing = finding.suspect().members();
    return new Naming.Sensor(
        sharing.size() > 1 ? Verdicts.listed(names(sharing)) : "It",
        model.scales().get(sensor),
        model.units().get(sensor),
        model.rate());
  }

  private String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }
}
