package org.sensorsieve.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeometricMeanTest {

  @ParameterizedTest
  @CsvSource({"-1, 1", "-70, -60", "200, 340", "-700, 700"})
  void itEqualsTheMeanOfTheLogarithmsWhereAProductWouldOverflow(double least, double most) {
    double[] logs = new Random(1).doubles(500, least, most).toArray();
    GeometricMean mean = new GeometricMean();

    Arrays.stream(logs).map(Math::exp).forEach(mean::add);

    assertThat(mean.log()).isCloseTo(Arrays.stream(logs).average().orElseThrow(), within(1e-10));
  }
}
