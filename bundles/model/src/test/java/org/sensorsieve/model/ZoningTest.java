package org.sensorsieve.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZoningTest {
  /**
   * A chain in shuffled order, with ties of uneven strength to three sensors on each side; then
   * some without ties.
   */
  @ParameterizedTest
  @CsvSource({"1, 33, 0", "2, 500, 0", "3, 200, 40", "4, 0, 37"})
  void eachSensorIsJudgedOnceAndAmongItsOwnNeighbours(long seed, int chained, int lone) {
    Random random = new Random(seed);
    List<Integer> order = new ArrayList<>(IntStream.range(0, chained + lone).boxed().toList());
    Collections.shuffle(order, random);
    List<Map<Integer, Double>> ties =
        Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(order.size()).toList();
    for (int k = 0; k < chained; k++) {
      for (int other = k + 1; other < Math.min(chained, k + 4); other++) {
        double strength = random.nextDouble(0.2, 1) / (other - k);
        ties.get(order.get(k)).put(order.get(other), strength);
        ties.get(order.get(other)).put(order.get(k), strength);
      }
    }
    for (Map<Integer, Double> own : ties) {
      double total = own.values().stream().mapToDouble(strength -> strength).sum();
      own.replaceAll((other, strength) -> strength / total);
    }
    List<Zoning.Members> zones = Zoning.split(ties);
    List<Integer> judged = new ArrayList<>();
    for (Zoning.Members zone : zones) {
      assertThat(zone.sensors()).doesNotHaveDuplicates().hasSizeBetween(16, 24);
      for (int sensor : zone.sensors().subList(0, zone.judged())) {
        judged.add(sensor);
        assertThat(zone.sensors()).containsAll(ties.get(sensor).keySet());
      }
    }
    assertThat(judged).containsExactlyInAnyOrderElementsOf(order);
    assertThat(zones).hasSizeLessThanOrEqualTo(2 + order.size() / 10);
  }
}
