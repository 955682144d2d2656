package org.sensorsieve.bgt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarginalsTest {
  private static final double[] NORMAL = {0.9, 0.8, 0.7, 0.95};

  @ParameterizedTest
  @CsvSource({"true, 0.802839, 0.605678, 0.408517", "false, 0.981601, 0.963203, 0.944804"})
  void theWorkedExampleComesOut(boolean positive, double first, double second, double third) {
    Marginals belief = new Marginals(NORMAL);

    belief.update(new int[] {0, 1, 2}, positive, 0.02, 0.1);

    assertThat(IntStream.range(0, 4).mapToDouble(belief::normal).toArray())
        .containsExactly(new double[] {first, second, third, 0.95}, within(1e-6));
  }

  @Test
  void oneUpdateAgreesWithTheEnumerationOfAllStates() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      double[] normal = random.doubles(7, 0.05, 0.99).toArray();
      int[] pool = random.ints(0, 7).distinct().limit(1 + random.nextInt(7)).toArray();
      double alpha = random.nextDouble(0.3);
      double beta = random.nextDouble(0.3);
      boolean positive = random.nextBoolean();
      double[] healthy = new double[7];
      double total = 0;
      for (int state = 0; state < 1 << 7; state++) {
        BitSet faulty = BitSet.valueOf(new long[] {state});
        double rings = Arrays.stream(pool).anyMatch(faulty::get) ? 1 - beta : alpha;
        double weight = positive ? rings : 1 - rings;
        for (int s = 0; s < 7; s++) {
          weight *= faulty.get(s) ? 1 - normal[s] : normal[s];
        }
        total += weight;
        for (int s = 0; s < 7; s++) {
          healthy[s] += faulty.get(s) ? 0 : weight;
        }
      }
      Marginals belief = new Marginals(normal);

      belief.update(pool, positive, alpha, beta);

      for (int s = 0; s < 7; s++) {
        assertThat(belief.normal(s)).isCloseTo(healthy[s] / total, within(1e-12));
      }
    }
  }

  @Test
  void theGreedyPoolStopsWhereOmegaIsNearestTheTarget() {
    Marginals belief = new Marginals(new double[] {0.9, 0.1, 0.6, 0.95, 0.8});

    // 0.9, then 0.54, then 0.513; a fourth sensor would leave 0.41.
    assertThat(belief.greedyPool(List.of(0, 1, 2, 3, 4), 0.5, 5)).containsExactly(0, 2, 3);
  }
}
