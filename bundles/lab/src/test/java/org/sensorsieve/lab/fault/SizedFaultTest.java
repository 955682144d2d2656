package org.sensorsieve.lab.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;

class SizedFaultTest {
  /** Mean 0 and sigma 1. */
  private static final double[] SQUARE =
      IntStream.range(0, 20_000).mapToDouble(t -> t % 2 == 0 ? 1 : -1).toArray();

  private static Window square(Instant start) {
    return Window.adopt(start, 100, new double[][] {SQUARE});
  }

  @ParameterizedTest
  @CsvSource({
    "gain:0.9, 0.1",
    "offset:-0.3, 0.3",
    "drift:0.2, 0.2",
    "spike:2, 3",
    "lag:1, 2",
    "nonlinear:0.5, 0.35"
  })
  void theLargestErrorFollowsTheSize(String fault, double largest) {
    assertThat(Arrays.stream(errors(fault)).map(Math::abs).max().orElseThrow())
        .isCloseTo(largest, within(0.01));
  }

  @Test
  void noiseIsSizedByItsRms() {
    assertThat(Spread.of(errors("noise:0.25")).sigma()).isCloseTo(0.25, within(0.005));
  }

  @Test
  void aGainCreepsByTheTimesOfTheWindowsAcrossGaps() {
    LiveFaults live = new LiveFaults(List.of("a"), 1);
    live.inject("a", SizedFault.parse("creep:-0.01/day"));
    assertThat(live.apply(square(Instant.EPOCH)).value(0, 0)).isEqualTo(1);
    assertThat(live.apply(square(Instant.EPOCH.plus(Duration.ofDays(12)))).value(0, 0))
        .isCloseTo(0.88, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gain:0.85", "drift", "lag:1", "flip", "creep:-0.01/day"})
  void aLabelIsTheSpellingThatWasRead(String text) {
    assertThat(SizedFault.parse(text).label()).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"gain:low", "gain:", "lag:0.5", "noise:-1", "stuck:2", "creep", "creep:-0.01"})
  void anImpossibleSizeIsRefusedWithWhatToGive(String text) {
    assertThatThrownBy(() -> SizedFault.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageMatching(".*(such as|only one).*");
  }

  private static double[] errors(String fault) {
    Window faulty =
        Faults.inject(
            square(Instant.EPOCH), 0, SizedFault.parse(fault), 0, new SplittableRandom(1));
    return IntStream.range(0, SQUARE.length)
        .mapToDouble(t -> faulty.value(0, t) - SQUARE[t])
        .toArray();
  }
}
