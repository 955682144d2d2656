package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Splits a large network into overlapping zones of correlated sensors. The closest sensors are
 * joined first, everywhere at once, so that none is left over to be judged among strangers. Sensors
 * are taken in the order of their names throughout, so that the order of columns changes nothing.
 */
final class Zoning {
  /** A zone's sensors, of which the first {@code judged} are its own. */
  record Members(List<Integer> sensors, int judged) {}

  /**
   * For vibration. A gain shows in fast motion and a drift in slow, and each needs its witnesses.
   */
  static final List<Integer> FAST_AND_SLOW = List.of(1, 16);

  private static final int LARGEST_SINGLE_ZONE = 32;

  /**
   * The most own sensors of a zone, and the witnesses that it borrows. A test costs the square of
   * their sum.
   */
  private static final int OWN = 18;

  private static final int BORROWED = 6;

  /** A small zone borrows more, since most of a zone must be healthy. */
  private static final int SMALLEST = 16;

  /** A witness counts for a sensor by one over the share of its ties that it has, plus this. */
  private static final double LEAST_COVER = 0.1;

  /**
   * Two groups, each named by its first sensor, as they were when they had so many sensors
   * together.
   */
  private record Link(int first, int second, int size, double strength) {}

  private final List<Map<Integer, Double>> ties;

  /** By a group's name, its sensors and the sum of its ties to each other group. */
  private final List<List<Integer>> groups = new ArrayList<>();

  private final List<Map<Integer, Double>> links = new ArrayList<>();
  private final PriorityQueue<Link> strongest =
      new PriorityQueue<>(
          Comparator.<Link>comparingDouble(link -> -link.strength())
              .thenComparingInt(Link::first)
              .thenComparingInt(Link::second));

  private Zoning(List<Map<Integer, Double>> ties) {
    this.ties = ties;
    for (int s = 0; s < ties.size(); s++) {
      groups.add(new ArrayList<>(List.of(s)));
      links.add(new TreeMap<>());
    }
    for (int s = 0; s < ties.size(); s++) {
      for (Map.Entry<Integer, Double> tie : ties.get(s).entrySet()) {
        link(s, tie.getKey(), tie.getValue());
      }
    }
  }

  /**
   * The sensors are the first channels of the stretches. Their changes are taken over each of some
   * numbers of rows.
   */
  static List<Members> split(List<String> sensors, List<StoredRows> stretches, List<Integer> lags) {
    List<Integer> byName =
        IntStream.range(0, sensors.size())
            .boxed()
            .sorted(Comparator.comparing(sensors::get))
            .toList();
    if (byName.size() <= LARGEST_SINGLE_ZONE) {
      return List.of(new Members(byName, byName.size()));
    }
    return split(Ties.of(stretches, byName, lags)).stream()
        .map(zone -> new Members(zone.sensors().stream().map(byName::get).toList(), zone.judged()))
        .toList();
  }

  /** Takes what {@link Ties#of} returns. */
  static List<Members> split(List<Map<Integer, Double>> ties) {
    Zoning zoning = new Zoning(ties);
    zoning.joinClosest();
    zoning.packUnlinked();
    return zoning.groups.stream().filter(own -> !own.isEmpty()).map(zoning::withWitnesses).toList();
  }

  /** Average linkage, up to the size of a zone. */
  private void joinClosest() {
    IntStream.range(0, groups.size()).forEach(this::offer);
    while (!strongest.isEmpty()) {
      Link link = strongest.remove();
      if (links.get(link.first()).containsKey(link.second())
          && groups.get(link.first()).size() + groups.get(link.second()).size() == link.size()) {
        join(link.first(), link.second());
        offer(link.first());
      }
    }
  }

  /** Groups without ties to others need no witnesses, so they can share a zone. */
  private void packUnlinked() {
    int open = -1;
    for (int g = 0; g < groups.size(); g++) {
      if (groups.get(g).isEmpty() || !links.get(g).isEmpty()) {
        continue;
      }
      if (open >= 0 && groups.get(open).size() + groups.get(g).size() <= OWN) {
        join(open, g);
      } else if (open < 0 || groups.get(g).size() < groups.get(open).size()) {
        open = g;
      }
    }
  }

  private void offer(int group) {
    links
        .get(group)
        .forEach(
            (other, sum) -> {
              int size = groups.get(group).size();
              int more = groups.get(other).size();
              if (size + more <= OWN) {
                strongest.add(
                    new Link(
                        Math.min(group, other),
                        Math.max(group, other),
                        size + more,
                        sum / size / more));
              }
            });
  }

  private void join(int group, int other) {
    groups.get(group).addAll(groups.get(other));
    groups.get(other).clear();
    links
        .get(other)
        .forEach(
            (third, sum) -> {
              links.get(third).remove(other);
              if (third != group) {
                link(group, third, sum);
              }
            });
    links.get(other).clear();
  }

  private void link(int group, int other, double more) {
    links.get(group).merge(other, more, Double::sum);
    links.get(other).merge(group, more, Double::sum);
  }

  private Members withWitnesses(List<Integer> own) {
    List<Integer> zone = new ArrayList<>(own.stream().sorted().toList());
    while (zone.size() < Math.max(SMALLEST, own.size() + BORROWED)) {
      Optional<Integer> next = bestWitness(own, zone).or(() -> bestWitness(zone, zone));
      if (next.isEmpty() && zone.size() >= SMALLEST) {
        break;
      }
      zone.add(next.orElseGet(() -> stranger(zone)));
    }
    return new Members(zone, own.size());
  }

  /**
   * The sensor outside a zone that does most for those of some members that have fewest of their
   * ties in it.
   */
  private Optional<Integer> bestWitness(List<Integer> members, List<Integer> zone) {
    Map<Integer, Double> worth = new TreeMap<>();
    for (int member : members) {
      Map<Integer, Double> shares = ties.get(member);
      double cover =
          LEAST_COVER + zone.stream().mapToDouble(s -> shares.getOrDefault(s, 0.0)).sum();
      shares.forEach((s, share) -> worth.merge(s, share / cover, Double::sum));
    }
    zone.forEach(worth::remove);
    return worth.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  /** The next by name that is not in a zone. */
  private int stranger(List<Integer> zone) {
    return IntStream.iterate(zone.get(0), s -> (s + 1) % ties.size())
        .filter(s -> !zone.contains(s))
        .findFirst()
        .orElseThrow();
  }
}
