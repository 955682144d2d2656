package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;

/**
 * Splits a large network into overlapping zones of correlated sensors. Sensors are taken in the
 * order of their names throughout, so that the order of columns changes nothing.
 */
final class Zoning {
  /** A zone's sensors, of which the first {@code judged} are its own. */
  record Members(List<Integer> sensors, int judged) {}

  private static final int LARGEST_SINGLE_ZONE = 32;
  private static final int OWN = 16;
  private static final int SIZE = 22;
  private static final int NEIGHBOURS = 24;
  private static final int ROWS = 2048;
  private static final int BATCH = 4;

  private final List<Map<Integer, Double>> neighbours = new ArrayList<>();
  private final BitSet assigned = new BitSet();

  private Zoning(float[][] sketch) {
    int count = sketch[0].length;
    for (int first = 0; first < count; first += BATCH) {
      Parallel.checkInterrupt();
      float[][] sums = new float[BATCH][count];
      for (float[] row : sketch) {
        for (int b = 0; b < BATCH && first + b < count; b++) {
          float factor = row[first + b];
          float[] sum = sums[b];
          for (int s = 0; s < count; s++) {
            sum[s] += factor * row[s];
          }
        }
      }
      for (int b = 0; b < BATCH && first + b < count; b++) {
        neighbours.add(strongest(sums[b], first + b));
      }
    }
  }

  /**
   * The sensors are the first channels of the stretches. Their changes are taken over so many rows.
   */
  static List<Members> split(List<String> sensors, List<Window> stretches, int lag) {
    List<Integer> byName =
        IntStream.range(0, sensors.size())
            .boxed()
            .sorted(Comparator.comparing(sensors::get))
            .toList();
    if (byName.size() <= LARGEST_SINGLE_ZONE) {
      return List.of(new Members(byName, byName.size()));
    }
    return new Zoning(sketch(stretches, byName, lag))
        .zones().stream()
            .map(
                zone ->
                    new Members(zone.sensors().stream().map(byName::get).toList(), zone.judged()))
            .toList();
  }

  /** Rows of first differences, which are whiter than readings; each column has unit length. */
  private static float[][] sketch(List<Window> stretches, List<Integer> byName, int lag) {

    float[][] sketch = new float[ROWS][byName.size()];
    for (int s = 0; s < byName.size(); s++) {
      double[] column = new double[ROWS];
      for (int r = 0; r < ROWS; r++) {
        Window stretch = stretches.get(r % stretches.size());
        int t = (int) ((long) r * (stretch.length() - lag) / ROWS);
        double step = stretch.value(byName.get(s), t + lag) - stretch.value(byName.get(s), t);
        // The root keeps a few loud moments from deciding everything.
        column[r] = Double.isNaN(step) ? 0 : Math.copySign(Math.sqrt(Math.abs(step)), step);
      }
      double norm = Math.sqrt(Arrays.stream(column).map(v -> v * v).sum()) + Double.MIN_NORMAL;
      for (int r = 0; r < ROWS; r++) {
        sketch[r][s] = (float) (column[r] / norm);
      }
    }
    return sketch;
  }

  private static Map<Integer, Double> strongest(float[] correlations, int self) {
    PriorityQueue<Integer> best =
        new PriorityQueue<>(Comparator.comparingDouble(s -> Math.abs(correlations[s])));
    for (int s = 0; s < correlations.length; s++) {
      if (s != self
          && (best.size() < NEIGHBOURS
              || Math.abs(correlations[s]) > Math.abs(correlations[best.element()]))) {
        best.add(s);
        if (best.size() > NEIGHBOURS) {
          best.remove();
        }
      }
    }
    return best.stream()
        .collect(Collectors.toMap(s -> s, s -> (double) correlations[s] * correlations[s]));
  }

  private List<Members> zones() {
    List<Members> zones = new ArrayList<>();
    int count = neighbours.size();
    List<Integer> previous = List.of();
    while (assigned.cardinality() < count) {
      int left = count - assigned.cardinality();
      int size = (int) Math.ceil(left / Math.ceil((double) left / OWN));
      // Starting beside the last zone leaves no stragglers between zones.
      List<Integer> zone = new ArrayList<>();
      while (zone.size() < size) {
        int next = closest(zone.isEmpty() ? previous : zone, s -> !assigned.get(s));
        zone.add(next);
        assigned.set(next);
      }
      Collections.sort(zone);
      previous = List.copyOf(zone);
      while (zone.size() < SIZE) {
        zone.add(closest(previous, s -> !zone.contains(s)));
      }
      zones.add(new Members(zone, size));
    }
    return zones;
  }

  /** The eligible sensor that is most correlated with a group, or else the first one. */
  private int closest(List<Integer> group, IntPredicate eligible) {
    Map<Integer, Double> pull = new TreeMap<>();
    group.forEach(
        member ->
            neighbours.get(member).forEach((s, weight) -> pull.merge(s, weight, Double::sum)));
    return pull.entrySet().stream()
        .filter(e -> eligible.test(e.getKey()))
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElseGet(
            () -> IntStream.range(0, neighbours.size()).filter(eligible).findFirst().orElseThrow());
  }
}
