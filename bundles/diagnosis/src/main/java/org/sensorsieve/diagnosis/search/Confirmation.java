package org.sensorsieve.diagnosis.search;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.diagnosis.search.Round.Examined;

/**
 * Checks a strategy's findings. First the sensors that are not suspected must agree among
 * themselves; then each suspect meets them alone, so that the neighbours of a bad sensor are not
 * blamed.
 */
final class Confirmation {
  private final Round round;
  private final Set<Integer> trusted;
  private final Set<Integer> apart;
  private final Deque<Integer> suspects = new ArrayDeque<>();
  private final Map<Integer, Examined> alone = new TreeMap<>();
  private final int fewestTrusted;
  private boolean restored = true;

  /**
   * Those that are {@code apart} meet the trusted alone whatever the strategy found, and never join
   * them.
   */
  Confirmation(Round round, Findings findings, Set<Integer> apart) {
    this.round = round;
    this.apart = new TreeSet<>(apart);
    trusted = new TreeSet<>(round.available());
    fewestTrusted = Math.max(2, (trusted.size() + 1) / 2);
    round.available().stream()
        .filter(findings.faulty()::contains)
        .sorted(Comparator.comparingDouble(s -> -findings.probabilities().get(s)))
        .forEach(suspects::add);
    if (trusted.size() - suspects.size() <= fewestTrusted) {
      // So many suspects are a guess. The tests below find the guilty without it.
      suspects.clear();
    }
    this.apart.retainAll(trusted);
    if (trusted.size() - this.apart.size() < fewestTrusted) {
      this.apart.clear();
    }
    this.apart.stream().filter(s -> !suspects.contains(s)).toList().forEach(suspects::add);
    trusted.removeAll(suspects);
    verifyTrusted();
    while (restored && !suspects.isEmpty()) {
      confront(suspects.remove());
    }
    if (!restored) {
      // With no reference to be had, those that were singled out stand on that evidence alone.
      suspects.forEach(this::convictOnEarlierEvidence);
    }
  }

  /** Whether removing a minority of sensors left the others consistent. */
  boolean restored() {
    return restored;
  }

  Set<Integer> trusted() {
    return trusted;
  }

  /**
   * Each sensor that was in doubt, with the test that it took alone; and each trusted one, with its
   * widest negative test.
   */
  Map<Integer, Comparisons.Compared> compared() {
    Map<Integer, Comparisons.Compared> compared = new TreeMap<>();
    // A pool without any sensor in doubt comes first: a slight fault passes, yet bends the others.
    List<Round.Passed> passed =
        round.passed().stream()
            .sorted(
                Comparator.<Round.Passed, Boolean>comparing(
                        test -> !trusted.containsAll(test.evidence().members().keySet()))
                    .thenComparingInt(test -> -test.evidence().members().size()))
            .toList();
    for (Round.Passed test : restored ? passed : List.<Round.Passed>of()) {
      test.evidence()
          .members()
          .forEach(
              (sensor, member) -> {
                if (trusted.contains(sensor)) {
                  compared.putIfAbsent(
                      sensor,
                      new Comparisons.Compared(
                          member, test.start(), test.seconds(), Optional.empty()));
                }
              });
    }
    alone.forEach(
        (sensor, test) -> {
          Window window = test.data().window();
          compared.put(
              sensor,
              new Comparisons.Compared(
                  Objects.requireNonNull(test.evidence().members().get(sensor)),
                  window.start(),
                  window.length() / window.rate(),
                  Optional.of(test.data())));
        });
    return compared;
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
      Optional<Examined> result = round.confirm(whole ? trusted : padded(untested));
      if (result.isEmpty() || (whole && !result.get().positive())) {
        return;
      } else if (result.get().positive()) {
        if (trusted.size() <= fewestTrusted) {
          restored = false;
          return;
        }
        trusted.remove(result.get().evidence().blamed());
        suspects.add(result.get().evidence().blamed());
      }
    }
  }

  private void confront(int suspect) {
    List<Integer> pool = padded(List.of(suspect));
    Optional<Examined> result = round.confirm(pool);
    if (result.isEmpty() || !result.get().evidence().members().containsKey(suspect)) {
      convictOnEarlierEvidence(suspect);
    } else if (apart.contains(suspect)) {
      alone.put(suspect, result.get());
    } else if (!result.get().positive()) {
      trusted.add(suspect);
    } else {
      Examined examined = result.orElseThrow();
      int blamed = examined.evidence().blamed();
      // The suspect may be the only witness against a sensor that passed without it.
      boolean witness =
          blamed != suspect
              && round
                  .confirm(pool.stream().filter(s -> s != blamed).toList())
                  .map(r -> !r.positive())
                  .orElse(false);
      if (witness) {
        trusted.remove(blamed);
        trusted.add(suspect);
        alone.put(blamed, examined);
      } else if (examined.evidence().score(suspect) > 1) {
        alone.put(suspect, examined);
      }
    }
  }

  private void convictOnEarlierEvidence(int suspect) {
    round.blaming(suspect).ifPresent(examined -> alone.put(suspect, examined));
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
}
