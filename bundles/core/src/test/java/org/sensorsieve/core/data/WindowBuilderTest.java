package org.sensorsieve.core.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WindowBuilderTest {
  private static final int LENGTH = 2048;
  private static final int MANY = 2000;

  /** Noise of a thousandth on a level of a million, as from a gauge with a large zero. */
  private final double[] signal =
      new SplittableRandom(1).doubles(LENGTH).map(noise -> 1e6 + noise / 1000).toArray();

  private Window built(int sensors, int rows) {
    double[][] channels = new double[sensors][];
    Arrays.fill(channels, signal);
    Window whole = Window.adopt(Instant.EPOCH, 100, channels);
    WindowBuilder builder = new WindowBuilder(Instant.EPOCH, 100, sensors, LENGTH);
    for (int from = 0; from < rows; from += 100) {
      builder.add(whole.slice(from, Math.min(rows, from + 100)), 0);
    }
    return builder.build();
  }

  @Test
  void aSmallNetworkKeepsEveryBit() {
    assertThat(built(18, LENGTH).channel(17)).isEqualTo(signal);
    assertThat(built(18, 250).channel(0)).isEqualTo(Arrays.copyOf(signal, 250));
  }

  @Test
  void aLargeNetworkTakesHalfTheRoomAndKeepsSmallChangesOnALargeLevel() {
    assertThat(WindowBuilder.bytes(MANY, LENGTH)).isEqualTo(4L * MANY * LENGTH);
    assertThat(built(MANY, LENGTH).channel(MANY - 1)).containsExactly(signal, within(1e-9));
  }

  @Test
  void neitherAGapNorAWildValueAtTheStartSpoilsTheRest() {
    Arrays.fill(signal, 0, 150, Double.NaN);
    signal[150] = 1e300;
    double[] kept = built(MANY, LENGTH).channel(0);
    assertThat(Arrays.stream(kept, 0, 150)).allMatch(value -> value.isNaN());
    assertThat(kept[150]).isFinite().isGreaterThan(1e38);
    assertThat(Arrays.copyOfRange(kept, 151, LENGTH))
        .containsExactly(Arrays.copyOfRange(signal, 151, LENGTH), within(1e-9));
  }

  @Test
  void aLargeWindowCanFollowTheEndOfAnother() {
    Window window = built(MANY, LENGTH);
    Window both = window.slice(LENGTH - 256, LENGTH).append(window);
    assertThat(both.length()).isEqualTo(LENGTH + 256);
    assertThat(both.value(7, 255)).isEqualTo(window.value(7, LENGTH - 1));
    assertThat(both.slice(256, both.length()).channel(7)).isEqualTo(window.channel(7));
    assertThat(both.slice(255, 257).channel(7))
        .containsExactly(window.value(7, LENGTH - 1), window.value(7, 0));
    assertThat(both.slice(0, 1).channel(7)).containsExactly(window.value(7, LENGTH - 256));
  }
}
