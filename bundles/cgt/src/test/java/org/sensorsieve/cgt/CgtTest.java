package org.sensorsieve.cgt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.strategy.Outcome;

class CgtTest {
  /** The paper's Example 2.1, with sensors counted from 0. */
  private static final int[][] EXAMPLE = {{1, 4, 5}, {2, 3, 5}, {0, 3, 4}};

  @Test
  void thePapersNoisyExampleDecodesToItsFifthSensor() {
    assertThat(CgtSearch.decode(EXAMPLE, outcomes(1, 0, 1), 6, 1, new Random(1)))
        .containsExactly(4);
  }

  @Test
  void ofTwoSetsAtTheSameDistanceTheSmallerWins() {
    // Sensors 0 and 1 together explain these outcomes as exactly as sensor 4 does.
    for (int seed = 0; seed < 20; seed++) {
      assertThat(CgtSearch.decode(EXAMPLE, outcomes(1, 0, 1), 6, 2, new Random(seed)))
          .containsExactly(4);
    }
  }

  @Test
  void aTieThatRemainsIsDrawnByLot() {
    Random random = new Random(1);
    Map<Set<Integer>, Long> counts =
        Stream.generate(() -> CgtSearch.decode(new int[][] {{0, 1, 2}}, outcomes(1), 4, 1, random))
            .limit(900)
            .collect(Collectors.groupingBy(set -> set, Collectors.counting()));

    assertThat(counts).containsOnlyKeys(List.of(Set.of(0), Set.of(1), Set.of(2)));
    assertThat(counts.values()).allMatch(count -> count > 250);
  }

  @Test
  void theBalancedDesignHasEqualColumnsAndIsPositiveAboutHalfTheTime() {
    Random random = new Random(1);
    int[][] design = Design.balanced(new Design.Shape(200, 80, 3, 200, true), 5, random);

    Map<Integer, Long> weights =
        Arrays.stream(design)
            .flatMapToInt(Arrays::stream)
            .boxed()
            .collect(Collectors.groupingBy(s -> s, Collectors.counting()));
    assertThat(weights).hasSize(200);
    assertThat(Set.copyOf(weights.values())).hasSize(1);
    for (int[] pool : design) {
      assertThat(1 - Math.pow(1 - pool.length / 200.0, 5)).isBetween(0.42, 0.58);
    }
  }

  @Test
  void smallPoolsStillReachEverySensor() {
    int[][] design = Design.balanced(new Design.Shape(30, 12, 3, 4, false), 2, new Random(1));

    assertThat(Arrays.stream(design).flatMapToInt(Arrays::stream).distinct()).hasSize(30);
    assertThat(Arrays.stream(design)).allMatch(pool -> pool.length == 3 || pool.length == 4);
  }

  @Test
  void thePapersDesignFillsHalfOfTheMatrix() {
    int[][] design = Design.half(new Design.Shape(100, 50, 2, 100, true), new Random(1));

    assertThat(Arrays.stream(design).mapToInt(pool -> pool.length).sum()).isBetween(2400, 2600);
  }

  private static List<Outcome> outcomes(int... bits) {
    return Arrays.stream(bits).mapToObj(bit -> new Outcome(bit == 1, 2 * bit)).toList();
  }
}
