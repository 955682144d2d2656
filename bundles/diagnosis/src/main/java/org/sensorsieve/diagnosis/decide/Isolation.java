package org.sensorsieve.diagnosis.decide;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.sensorsieve.core.estimate.Account;
import org.sensorsieve.core.estimate.Accounts;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.diagnosis.weigh.EvidenceHistory;
import org.sensorsieve.diagnosis.weigh.Span;

/**
 * Who has been wrong at any time in a zone's history. The best account of any symptom since any
 * onset is taken, its suspects are left free to be wrong, and the search goes on in what is left.
 * So no sensor is judged by the echo of another's fault, past or present.
 */
final class Isolation {
  private Isolation() {}

  /**
   * Begins from some that are given. No two of the suspects overlap, unless both are sets, and of
   * different symptoms.
   */
  static List<Suspect> of(EvidenceHistory history, List<Suspect> given, Criteria criteria) {
    List<Suspect> suspects = given;
    while (true) {
      EvidenceHistory rest = history.free(suspects);
      Account best =
          Accounts.best(
              rest.sums().stream().map(Span::evidence).toList(), symptom -> true, criteria);
      List<Suspect> more = suspects;
      for (Suspect found : best.suspects()) {
        more = joined(more, found);
      }
      if (Set.copyOf(more).equals(Set.copyOf(suspects))) {
        return suspects;
      }
      suspects = more;
    }
  }

  /**
   * Suspects that overlap span the same as their parts. So a set whose members went wrong at
   * different times, or by different amounts, falls apart.
   */
  private static List<Suspect> joined(List<Suspect> known, Suspect found) {
    List<Suspect> all = new ArrayList<>();
    Set<Integer> fresh = new TreeSet<>(found.members());
    for (Suspect other : known) {
      Map<Boolean, List<Integer>> parts =
          other.members().stream().collect(Collectors.partitioningBy(found.members()::contains));
      if (other.shared() && found.shared() && other.symptom() != found.symptom()) {
        all.add(other);
        continue;
      }
      parts.values().stream()
          .filter(part -> !part.isEmpty())
          .forEach(part -> all.add(new Suspect(part, other.symptom())));
      other.members().forEach(fresh::remove);
    }
    if (!fresh.isEmpty()) {
      all.add(new Suspect(List.copyOf(fresh), found.symptom()));
    }
    return all;
  }
}
