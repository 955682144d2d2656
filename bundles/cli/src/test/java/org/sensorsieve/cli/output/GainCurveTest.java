package org.sensorsieve.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.data.Window;

class GainCurveTest {
  /** Of 200 blocks of a second, whose virtual sensor errs by a tenth. */
  private static GainCurve curve(IntToDoubleFunction gainOfBlock, boolean swapped) {
    Random random = new Random(1);
    GainCurve curve = new GainCurve(swapped);
    for (int block = 0; block < 200; block++) {
      double gain = gainOfBlock.applyAsDouble(block);
      double[] virtual = IntStream.range(0, 100).mapToDouble(i -> random.nextGaussian()).toArray();
      double[] reading =
          IntStream.range(0, 100)
              .mapToDouble(i -> 5 + gain * (virtual[i] + 0.1 * random.nextGaussian()))
              .toArray();
      reading[7] = Double.NaN;
      Instant start = Instant.ofEpochSecond(block);
      curve.add(
          Window.adopt(start, 100, new double[][] {reading}),
          Window.adopt(start, 100, new double[][] {virtual}),
          0,
          100);
    }
    return curve;
  }

  private static void assertFollows(IntToDoubleFunction gain, double tolerance) {
    GainCurve curve = curve(gain, false);
    for (int block = 0; block < 200; block++) {
      GainCurve.Line line = curve.at(Instant.ofEpochSecond(block)).orElseThrow();
      assertThat(line.gain())
          .as("block " + block)
          .isCloseTo(gain.applyAsDouble(block), within(tolerance));
      assertThat(line.level()).isCloseTo(5, within(0.02));
    }
  }

  @Test
  void swappedWiresAreUndoneExactlyThoughTheVirtualSensorIsOffInScale() {
    assertThat(curve(block -> -0.92, true).at(Instant.EPOCH).orElseThrow().gain()).isEqualTo(-1);
  }

  @Test
  void aCreepIsFollowedWithoutTrailing() {
    assertFollows(block -> 1 - block / 1000.0, 0.02);
  }

  @Test
  void aSensorThatIsMendedWhileItsFlagStandsIsLeftAsItReads() {
    assertFollows(block -> block < 188 ? -0.7 : 1, 0.03);
  }
}
