package org.sensorsieve.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.state.ZoneState;

/** The sets of a zone's channels that go wrong together: those named, and those last found. */
final class ZoneSets {
  private ZoneSets() {}

  /** The channels of each logger that has several of the zone's sensors. */
  static List<List<Integer>> loggers(Zone zone, List<String> names, List<Wildcards> loggers) {
    return loggers.stream()
        .map(Wildcards::matcher)
        .map(
            logger ->
                IntStream.of(zone.testable())
                    .filter(c -> logger.test(names.get(c)))
                    .boxed()
                    .toList())
        .filter(channels -> channels.size() > 1)
        .toList();
  }

  /** Those that must witness no other, with the sets that share a fault kept together. */
  static List<List<Integer>> groups(Set<Integer> apart, ZoneState state) {
    return standing(List.copyOf(new TreeSet<>(apart)), state).stream()
        .flatMap(
            suspect ->
                suspect.symptom().ofLevels()
                    ? Stream.of(suspect.members())
                    : suspect.members().stream().map(List::of))
        .distinct()
        .toList();
  }

  /** Some channels, in the sets that they were last found in or else alone. */
  static List<Suspect> standing(List<Integer> channels, ZoneState state) {
    List<Suspect> suspects = new ArrayList<>();
    Set<Integer> left = new TreeSet<>(channels);
    for (Suspect set : state.shared()) {
      List<Integer> members = set.members().stream().filter(left::contains).toList();
      if (!members.isEmpty()) {
        suspects.add(new Suspect(members, set.symptom()));
        left.removeAll(members);
      }
    }
    left.forEach(c -> suspects.add(Suspect.any(c)));
    return suspects;
  }
}
