package org.sensorsieve.diagnosis.search;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.core.engine.Observation.Member;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.diagnosis.search.Round.Examined;
import org.sensorsieve.diagnosis.weigh.Span;

/**
 * Sets aside the sensors that would spoil the others' evidence, beginning with the strategy's
 * suspects, until the rest can witness each other. Each suspect then meets the rest alone. It
 * convicts nobody: by the chain rule, the likelihood of the rest and of each suspect given the rest
 * is the zone's, and that goes to the decision.
 */
final class Elimination {
  private final Round round;
  private final Set<Integer> trusted;
  private final Deque<List<Integer>> suspects = new ArrayDeque<>();
  private final Map<List<Integer>, Examined> alone = new LinkedHashMap<>();
  private final Map<Integer, Member> members = new TreeMap<>();
  private final Set<Integer> corrected = new TreeSet<>();
  private final int fewestTrusted;
  private boolean restored = true;
  private @Nullable Span window;

  /**
   * The groups that are {@code apart} meet the trusted alone whatever the strategy found, and never
   * join them.
   */
  Elimination(Round round, Findings findings, List<List<Integer>> apart) {
    this.round = round;
    trusted = new TreeSet<>(round.available());
    fewestTrusted = Math.max(2, (trusted.size() + 1) / 2);
    List<List<Integer>> known =
        trusted.size() - apart.stream().mapToInt(List::size).sum() < fewestTrusted
            ? List.of()
            : apart;
    known.forEach(trusted::removeAll);
    List<Integer> proposed =
        trusted.stream()
            .filter(findings.faulty()::contains)
            .sorted(Comparator.comparingDouble(s -> -findings.probabilities().get(s)))
            .toList();
    // So many suspects are a guess; and a test of them all together says more than the strategy.
    if (trusted.size() - proposed.size() > fewestTrusted && !round.knows(trusted)) {
      proposed.forEach(s -> suspects.add(List.of(s)));
      proposed.forEach(trusted::remove);
    }
    verifyTrusted();
    while (restored && !suspects.isEmpty()) {
      confront(suspects.remove());
    }
    suspects.forEach(this::useEarlierTest);
    joinLevels();
    for (List<Integer> group : restored ? known : List.<List<Integer>>of()) {
      round.confirm(padded(group), group).ifPresent(test -> alone.put(group, test));
    }
    gather();
  }

  /** Whether removing a minority of sensors left the others consistent. */
  boolean restored() {
    return restored;
  }

  /** Those that can stand in for another as they are, with nothing undone. */
  List<Integer> sound() {
    return trusted.stream().filter(c -> !corrected.contains(c)).toList();
  }

  Map<Integer, Member> members() {
    return members;
  }

  Optional<Span> window() {
    return Optional.ofNullable(window);
  }

  private void verifyTrusted() {
    while (true) {
      trusted.removeAll(round.screened().keySet());
      boolean whole = trusted.size() <= round.largestPool();
      List<Integer> untested =
          trusted.stream().filter(s -> !round.cleared(s)).limit(round.largestPool()).toList();
      if (trusted.size() < 2 || (untested.isEmpty() && (!whole || round.freshData()))) {
        return;
      }
      Optional<Examined> test = round.confirm(whole ? trusted : padded(untested), List.of());
      List<Integer> culprits = test.map(Examined::culprits).orElse(List.of());
      if (test.isEmpty() || (whole && culprits.isEmpty())) {
        return;
      } else if (trusted.size() - culprits.size() < fewestTrusted && !culprits.isEmpty()) {
        restored = false;
        return;
      } else if (!culprits.isEmpty()) {
        trusted.removeAll(culprits);
        suspects.add(culprits);
      }
    }
  }

  private void confront(List<Integer> group) {
    List<Integer> pool = padded(group);
    Examined test = round.confirm(pool, group).orElse(null);
    if (test == null || !test.result().members().keySet().containsAll(group)) {
      useEarlierTest(group);
      return;
    }
    List<Integer> culprits = test.culprits();
    // The suspect may be the only witness against a sensor that passed without it.
    boolean witness =
        !culprits.isEmpty()
            && Collections.disjoint(culprits, group)
            && round
                .confirm(pool.stream().filter(s -> !culprits.contains(s)).toList(), List.of())
                .filter(rest -> rest.culprits().isEmpty())
                .isPresent();
    if (culprits.isEmpty() || witness) {
      trusted.removeAll(culprits);
      trusted.addAll(group);
    }
    if (!culprits.isEmpty()) {
      alone.put(witness ? culprits : group, test);
    }
  }

  /**
   * Levels that went wrong in the same window are taken together, since a change of the process
   * shows in how they still agree with each other. One that nobody can check agrees with nobody,
   * and would only bend the others' predictions.
   */
  private void joinLevels() {
    List<List<Integer>> groups =
        alone.entrySet().stream()
            .filter(
                e ->
                    e.getValue().result().culprit().filter(c -> c.symptom().ofLevels()).isPresent())
            .filter(
                e ->
                    e.getKey().stream()
                        .map(e.getValue().result().members()::get)
                        .anyMatch(m -> m != null && m.witnessed()))
            .map(Map.Entry::getKey)
            .toList();
    List<Integer> all = groups.stream().flatMap(List::stream).sorted().toList();
    if (restored && groups.size() > 1 && !round.freshData() && all.size() < round.largestPool()) {
      round
          .confirm(padded(all), all)
          .ifPresent(
              test -> {
                groups.forEach(alone::remove);
                alone.put(all, test);
              });
    }
  }

  private void useEarlierTest(List<Integer> group) {
    round.blaming(group).ifPresent(test -> alone.put(group, test));
  }

  /** The sensors, and as many of their closest trusted neighbours as a pool may hold. */
  private List<Integer> padded(List<Integer> core) {
    Stream<Integer> others = trusted.stream().filter(s -> !core.contains(s));
    if (trusted.size() + core.size() > round.largestPool()) {
      others =
          others.sorted(
              Comparator.comparingDouble(
                  s -> -core.stream().mapToDouble(c -> round.affinity(c, s)).sum()));
    }
    return Stream.concat(core.stream(), others).limit(round.largestPool()).toList();
  }

  /**
   * Each trusted sensor counts in the widest test that left no culprit, and each suspect in its
   * own.
   */
  private void gather() {
    List<Round.Passed> passed =
        round.passed().stream()
            .sorted(
                Comparator.<Round.Passed, Boolean>comparing(
                        test -> !trusted.containsAll(test.result().members().keySet()))
                    .thenComparingInt(test -> -test.result().members().size()))
            .toList();
    for (Round.Passed test : restored ? passed : List.<Round.Passed>of()) {
      add(test, trusted, Double.POSITIVE_INFINITY);
    }
    alone.forEach((group, test) -> add(test.passed(), group, round.criteria().gross()));
  }

  private void add(Round.Passed test, Collection<Integer> wanted, double furthest) {
    Map<Integer, Member> fresh = new TreeMap<>(test.result().members());
    fresh.keySet().removeIf(c -> !wanted.contains(c) || members.containsKey(c));
    if (fresh.isEmpty()) {
      return;
    }
    members.putAll(fresh);
    test.result().account().members().stream().filter(fresh::containsKey).forEach(corrected::add);
    ZoneEvidence all = test.result().evidence();
    ZoneEvidence own =
        fresh.size() == test.result().members().size()
            ? all
            : all.given(List.copyOf(fresh.keySet()), furthest);
    window =
        window == null
            ? Span.of(test.start(), test.seconds(), own)
            : Span.of(window.start(), window.seconds(), window.evidence().and(own));
  }
}
