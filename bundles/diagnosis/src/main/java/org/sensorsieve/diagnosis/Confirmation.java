package org.sensorsieve.diagnosis;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.diagnosis.Round.Examined;

/**
 * Checks a strategy's findings. First the sensors that are not suspected must agree among
 * themselves; then each suspect meets them alone, so that the neighbours of a bad sensor are not
 * blamed.
 */
final class Confirmation {
  private final Round round;
  private final Set<Integer> trusted;
  private final Deque<Integer> suspects = new ArrayDeque<>();
  private final Map<Integer, Examined> convicted = new TreeMap<>();
  private final int fewestTrusted;
  private boolean restored = true;

  Confirmation(Round round, Findings findings) {
    this.round = round;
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

  /** The faulty, each with the test that convicted it. */
  Map<Integer, Examined> convicted() {
    return convicted;
  }

  /** Whether a sensor was shown to be healthy. */
  boolean cleared(int sensor) {
    return restored && trusted.contains(sensor) && round.cleared().containsKey(sensor);
  }

  private void verifyTrusted() {
    while (true) {
      trusted.removeAll(round.screened().keySet());
      boolean whole = trusted.size() <= round.largestPool();
      List<Integer> untested =
          trusted.stream()
              .filter(s -> !round.cleared().containsKey(s))
              .limit(round.largestPool())
              .toList();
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
    Double score = result.map(r -> r.evidence().scores().get(suspect)).orElse(null);
    if (score == null) {
      convictOnEarlierEvidence(suspect);
    } else if (!result.orElseThrow().positive()) {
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
        convicted.put(blamed, examined);
      } else if (score > 1) {
        convicted.put(suspect, examined);
      }
    }
  }

  private void convictOnEarlierEvidence(int suspect) {
    round.blaming(suspect).ifPresent(examined -> convicted.put(suspect, examined));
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
