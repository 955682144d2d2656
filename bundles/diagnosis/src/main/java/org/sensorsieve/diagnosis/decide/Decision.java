package org.sensorsieve.diagnosis.decide;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.estimate.Account;
import org.sensorsieve.core.estimate.Accounts;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.diagnosis.weigh.EvidenceHistory;
import org.sensorsieve.diagnosis.weigh.Trace;

/**
 * What a zone's history says of the present: the findings, and the channels on which two accounts
 * differ. Status, kind, size, onset and advice are all views of this.
 */
public final class Decision {
  /**
   * The share of the limit and of the tolerance down to which a flag stays, or it would chatter.
   */
  public static final double STAYS = 0.7;

  /** A fault that so many windows have overruled is forgotten, and its sensor witnesses again. */
  private static final int FORGOTTEN_AFTER = 8;

  private final EvidenceHistory history;
  private final Criteria criteria;
  private final Tolerance tolerance;
  private final Set<Integer> flagged;
  private final List<Suspect> suspects;
  private final EvidenceHistory rest;
  private final Map<Suspect, EvidenceHistory> alone = new HashMap<>();
  private final List<Finding> findings = new ArrayList<>();
  private final List<Suspect> ended = new ArrayList<>();

  /**
   * Decides.
   *
   * @param standing those whose flags are up
   * @param unjudged channels that may be wrong by any amount, and get no finding
   */
  public Decision(
      EvidenceHistory history,
      List<Suspect> standing,
      List<Suspect> unjudged,
      Criteria criteria,
      Tolerance tolerance) {
    this.history = history;
    this.criteria = criteria;
    this.tolerance = tolerance;
    flagged = standing.stream().flatMap(s -> s.members().stream()).collect(Collectors.toSet());
    // A flagged sensor is free from the start. If its fault varies, a set of sound ones with it
    // could fit better.
    List<Suspect> singles = standing.stream().filter(old -> !old.shared()).toList();
    List<Suspect> judged = new ArrayList<>(Isolation.of(history.free(unjudged), singles, criteria));
    standing.stream()
        .filter(
            old -> judged.stream().allMatch(s -> Collections.disjoint(s.members(), old.members())))
        .toList()
        .forEach(judged::add);
    suspects = Stream.concat(unjudged.stream(), judged.stream()).toList();
    rest = history.free(suspects);

    judged.forEach(this::weigh);
  }

  public List<Finding> findings() {
    return Collections.unmodifiableList(findings);
  }

  /** The history to go on with. */
  public EvidenceHistory history() {
    return (ended.isEmpty() ? history : history.forget(ended, FORGOTTEN_AFTER)).lasting();
  }

  /** The history in which every suspect but this channel alone is free. */
  public EvidenceHistory historyOf(int channel) {
    return suspects.stream()
        .filter(suspect -> suspect.members().equals(List.of(channel)))
        .findFirst()
        .map(this::beside)
        .orElse(rest);
  }

  /** One symptom of a channel, or of the set that it shares it with. */
  public Trace trace(int channel, Symptom symptom) {
    for (Suspect set : suspects) {
      if (set.shared() && set.members().contains(channel)) {
        if (set.symptom() == symptom) {
          return new Trace(beside(set), symptom, set.channels());
        } else if (symptom.ofLevels()) {
          // Where the others of the set are free, they say nothing of this one.
          List<Suspect> others =
              set.members().stream().filter(c -> c != channel).map(Suspect::any).toList();
          return new Trace(beside(set).free(others), symptom, channel);
        }
      }
    }
    return new Trace(historyOf(channel), symptom, channel);
  }

  /** The standard errors by which the clearest symptom of a channel shows, at any time scale. */
  public double significance(int channel) {
    return historyOf(channel).sums().stream()
        .mapToDouble(sum -> sum.evidence().significance(channel))
        .max()
        .orElse(0);
  }

  /**
   * Two accounts that the evidence cannot tell apart.
   *
   * @param blamed the channels that the likelier one blames
   * @param instead those that the other blames
   */
  public record Doubt(List<Integer> blamed, List<Integer> instead) {}

  /**
   * By channel, those that one account blames and another spares. A member of a finding is beyond
   * doubt once its flag is up, or if any one of the symptoms shown leaves none.
   */
  public Map<Integer, Doubt> doubts() {
    Map<Integer, Doubt> doubts = new TreeMap<>();
    Set<Integer> certain = new HashSet<>(flagged);
    for (Finding finding : findings) {
      List<Integer> members = finding.suspect().members();
      if (members.size() == 1 && certain.containsAll(members)) {
        continue;
      }
      // A sensor that was not clearly in a set when that was flagged gets a new chance in each
      // window.
      double margin = (Collections.disjoint(flagged, members) ? 1 : 2) * Criteria.MARGIN;
      Map<Integer, Doubt> open = new TreeMap<>();
      accounts(finding)
          .forEach(
              accounts -> {
                Account best = accounts.best();

                for (int member : members) {
                  if (!certain.contains(member)) {
                    accounts
                        .rival(best, member, margin)
                        .ifPresentOrElse(
                            rival ->
                                open.putIfAbsent(
                                    member, new Doubt(members, differences(rival, members))),
                            () -> certain.add(member));
                  }
                }
                if (finding.suspect().shared()) {
                  accounts
                      .joiners(best, finding.suspect())
                      .forEach(
                          c ->
                              doubts.put(
                                  c,
                                  new Doubt(
                                      members,
                                      Stream.concat(members.stream(), Stream.of(c))
                                          .sorted()
                                          .toList())));
                }
              });
      open.keySet().removeAll(certain);
      open.forEach(
          (member, doubt) -> {
            doubts.put(member, doubt);
            doubt.instead().stream()
                .filter(c -> !members.contains(c))
                .forEach(c -> doubts.put(c, doubt));
          });
    }
    doubts.keySet().removeAll(certain);
    return doubts;
  }

  /** Those that a rival account blames, less the other findings, on which both agree. */
  private List<Integer> differences(Account rival, List<Integer> members) {
    return rival.members().stream()
        .filter(
            c ->
                members.contains(c)
                    || findings.stream().noneMatch(f -> f.suspect().members().contains(c)))
        .toList();
  }

  /** Of each symptom shown. Those of levels explain the same misfit, so only the best counts. */
  private List<Accounts> accounts(Finding finding) {
    List<Accounts> all = new ArrayList<>();
    List<Accounts> ofLevels = new ArrayList<>();
    finding
        .shown()
        .forEach(
            (symptom, since) ->
                (symptom.ofLevels() ? ofLevels : all)
                    .add(accounts(finding, symptom, since.span())));
    ofLevels.stream()
        .max(Comparator.comparingDouble(accounts -> accounts.best().merit()))
        .ifPresent(all::add);
    return all;
  }

  /**
   * Those of one symptom since a span. Other suspects stay free, unless they are open to doubt too.
   */
  private Accounts accounts(Finding own, Symptom symptom, int span) {
    List<Suspect> others = new ArrayList<>(suspects);
    findings.stream()
        .filter(
            f ->
                f.equals(own)
                    || (f.shown().containsKey(symptom)
                        && Collections.disjoint(flagged, f.suspect().members())))
        .map(Finding::suspect)
        .forEach(others::remove);
    Scores scores = history.free(others).sums().get(span).evidence().scores().get(symptom);
    return new Accounts(symptom, Objects.requireNonNull(scores).likelihood(), criteria);
  }

  private EvidenceHistory beside(Suspect suspect) {
    return alone.computeIfAbsent(
        suspect,
        own -> history.free(suspects.stream().filter(other -> !other.equals(own)).toList()));
  }

  private void weigh(Suspect suspect) {
    double share = Collections.disjoint(flagged, suspect.members()) ? 1 : STAYS;
    Map<Symptom, Trace.Since> shown = new EnumMap<>(Symptom.class);
    boolean over = false;
    boolean present = false;
    for (Symptom symptom : Symptom.values()) {

      if (suspect.shared() ? symptom == suspect.symptom() : symptom != Symptom.SCALE) {
        Trace trace = new Trace(beside(suspect), symptom, suspect.channels());
        Optional<Trace.Since> since =
            trace
                .clearest()
                .filter(s -> s.estimate().significance(symptom) > share * criteria.limit());
        since
            .filter(s -> !tolerance.covers(suspect, symptom, s.estimate(), share, criteria.limit()))
            .filter(s -> share < 1 || !suspect.shared() || outlastsALoad(trace, s, symptom))
            .ifPresent(s -> shown.put(symptom, s));
        present |= since.isPresent();
        over |= trace.ended(criteria.limit());
      }
    }
    if (!shown.isEmpty()) {
      findings.add(new Finding(suspect, beside(suspect), shown));
    } else if (over && !present) {
      ended.add(suspect);
    }
  }

  /** A load of a new shape can move one side of a structure against the other, but it passes. */
  private boolean outlastsALoad(Trace trace, Trace.Since since, Symptom symptom) {
    return since.estimate().windows() >= 2
        || since.estimate().significance(symptom) > 2 * criteria.limit()
        || trace.showedBefore(since.estimate().value());
  }
}
