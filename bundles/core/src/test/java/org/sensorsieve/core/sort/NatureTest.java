package org.sensorsieve.core.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.align.Cadence;

class NatureTest {
  private static final long SECOND = 1_000_000_000L;

  @Test
  void aMomentOfANoisyLevelIsNoVibration() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 50; trial++) {
      assertThat(Nature.of(random.doubles(10, 20, 21).toArray(), 1)).isEqualTo(Nature.SLOW);
    }
  }

  @Test
  void stampedValuesAreToldAsTheirGridShowsThem() {
    long[] stamps = LongStream.range(0, 300).map(k -> k * SECOND).toArray();
    Function<IntToDoubleFunction, Nature> nature =
        signal ->
            Nature.of(
                stamps,
                IntStream.range(0, stamps.length).mapToDouble(signal).toArray(),
                new Cadence(SECOND, 0, false));
    assertThat(nature.apply(k -> Math.sin(k))).isEqualTo(Nature.VIBRATION);
    assertThat(nature.apply(k -> Math.sin(k / 30.0))).isEqualTo(Nature.SLOW);
    assertThat(nature.apply(k -> k % 100)).isEqualTo(Nature.COUNTER);
    assertThat(nature.apply(k -> 0.2 * Math.min(k % 100 / 3, k < 100 ? 30 : 2)))
        .as("a total with a wet day and two nearly dry ones")
        .isEqualTo(Nature.COUNTER);
    assertThat(nature.apply(k -> Math.max(0, Math.sin(k / 30.0)))).isEqualTo(Nature.SLOW);
    assertThat(nature.apply(k -> k >= 270 ? 0.7 + 0.1 * Math.sin(k) : 0.4 * (k / 20 % 3)))
        .as("a damper's command, which modulates for a while")
        .isEqualTo(Nature.SETPOINT);
    assertThat(nature.apply(k -> Math.sin((k % 30 < 27 ? k - k % 30 : k) / 9.0)))
        .as("a sensor that freezes again and again")
        .isEqualTo(Nature.SLOW);
    assertThat(nature.apply(k -> k % 2)).isEqualTo(Nature.HEARTBEAT);
    assertThat(nature.apply(k -> 40.5 + Math.floorDiv(k, 70) % 3)).isEqualTo(Nature.SETPOINT);
    assertThat(nature.apply(k -> Math.floorDiv(k, 70) % 3)).isEqualTo(Nature.STATE);
    assertThat(nature.apply(k -> 7)).isEqualTo(Nature.CONSTANT);
  }
}
