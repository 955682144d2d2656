package org.sensorsieve.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FftTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 64, 512})
  void itEqualsTheDefiningSum(int length) {
    Random random = new Random(length);
    double[] x = random.doubles(length).toArray();
    double[] y = random.doubles(length).toArray();
    double[] re = x.clone();
    double[] im = y.clone();
    new Fft(length).forward(re, im);
    for (int k = 0; k < length; k++) {
      double step = -2 * Math.PI * k / length;
      assertThat(re[k])
          .isCloseTo(
              IntStream.range(0, length)
                  .mapToDouble(t -> x[t] * Math.cos(step * t) - y[t] * Math.sin(step * t))
                  .sum(),
              within(1e-9));
      assertThat(im[k])
          .isCloseTo(
              IntStream.range(0, length)
                  .mapToDouble(t -> x[t] * Math.sin(step * t) + y[t] * Math.cos(step * t))
                  .sum(),
              within(1e-9));
    }
  }
}
