package org.sensorsieve.core.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SamplesTest {
  @Test
  void theMedianIsThatOfTheSortedValuesWhateverTheirTiesAndGaps() {
    double[] odd = {
      Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.MAX_VALUE, 0
    };
    Random random = new Random(1);
    for (int trial = 0; trial < 5000; trial++) {
      int levels = 1 + random.nextInt(trial % 2 == 0 ? 4 : 1000);
      double[] values = new double[1 + random.nextInt(40)];
      int special = random.nextInt(12);
      Arrays.setAll(
          values,
          i ->
              random.nextInt(10) < special
                  ? odd[random.nextInt(1 + levels % odd.length)]
                  : random.nextInt(levels) - 2);
      double[] given = values.clone();
      double[] sorted = Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
      Double expected =
          sorted.length == 0
              ? Double.NaN
              : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
      assertThat(Double.valueOf(Samples.median(values)))
          .as(Arrays.toString(given))
          .isEqualTo(expected);
      assertThat(values).isEqualTo(given);
    }
  }
}
