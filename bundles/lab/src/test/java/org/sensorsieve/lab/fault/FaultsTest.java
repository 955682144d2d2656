package org.sensorsieve.lab.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Fft;

class FaultsTest {
  private static final int LENGTH = 1 << 15;
  private static final List<String> NAMES = List.of("a", "b");

  // Mean 10, sigma 3, largest excursion 3 times the root of 2.
  private final double[] healthy =
      IntStream.range(0, LENGTH)
          .mapToDouble(t -> 10 + 3 * Math.sqrt(2) * Math.sin(2 * Math.PI * t / 64))
          .toArray();
  private final Window window = Window.adopt(Instant.EPOCH, 100, new double[][] {healthy, healthy});

  private double[] faulty(FaultKind kind) {
    Window changed = Faults.inject(window, 1, kind, new SplittableRandom(1));
    assertThat(changed.channel(0)).isEqualTo(healthy);
    return changed.channel(1);
  }

  private double[] error(FaultKind kind) {
    double[] faulty = faulty(kind);
    return IntStream.range(0, LENGTH).mapToDouble(t -> faulty[t] - healthy[t]).toArray();
  }

  @Test
  void spikesHitOneSampleInTwentyWithEitherSign() {
    double[] spikes = Arrays.stream(error(FaultKind.SPIKE)).filter(x -> x != 0).toArray();
    assertThat((double) spikes.length / LENGTH).isCloseTo(0.05, within(0.004));
    assertThat(Spread.of(spikes).mean()).isCloseTo(0, within(0.3));
    assertThat(Arrays.stream(spikes).map(Math::abs).min().orElseThrow()).isBetween(1.5, 1.52);
    assertThat(Arrays.stream(spikes).map(Math::abs).max().orElseThrow()).isBetween(4.48, 4.5);
  }

  @Test
  void nonlinearityFlattensBothPeaksAlone() {
    double[] faulty = faulty(FaultKind.NONLINEAR);
    double peak = 3 * Math.sqrt(2) * (0.8 + 0.3 * 0.2);
    assertThat(faulty[16]).isCloseTo(10 + peak, within(1e-9));
    assertThat(faulty[48]).isCloseTo(10 - peak, within(1e-9));
    assertThat(faulty[9]).isEqualTo(healthy[9]);
  }

  @Test
  void driftIsSlowAndPeaksAtHalfASigma() {
    double[] re = error(FaultKind.DRIFT);
    assertThat(Arrays.stream(re).map(Math::abs).max().orElseThrow()).isCloseTo(1.5, within(1e-9));
    double[] im = new double[LENGTH];
    new Fft(LENGTH).forward(re, im);
    double[] power =
        IntStream.range(0, LENGTH / 2).mapToDouble(k -> re[k] * re[k] + im[k] * im[k]).toArray();
    assertThat(Arrays.stream(power, 0, (int) (0.026 * LENGTH)).sum())
        .isGreaterThan(0.995 * Arrays.stream(power).sum());
  }

  @Test
  void noiseHasHalfTheVariance() {
    assertThat(Math.pow(Spread.of(error(FaultKind.NOISE)).sigma(), 2)).isCloseTo(4.5, within(0.15));
  }

  @Test
  void gainAndFlipScaleAboutTheMean() {
    assertThat(faulty(FaultKind.GAIN)[5] - 10).isCloseTo(0.7 * (healthy[5] - 10), within(1e-9));
    assertThat(faulty(FaultKind.FLIP)[5] - 10).isCloseTo(10 - healthy[5], within(1e-9));
  }

  @Test
  void anOffsetStepsWithinTheWindow() {
    double[] error = error(FaultKind.OFFSET);
    assertThat(error[LENGTH / 4 - 1]).isZero();
    assertThat(error[3 * LENGTH / 4]).isCloseTo(6, within(1e-9));
  }

  @Test
  void stuckDropoutAndLagHoldLoseAndDelay() {
    assertThat(faulty(FaultKind.STUCK)).containsOnly(healthy[0]);
    assertThat(Arrays.stream(faulty(FaultKind.DROPOUT))).allMatch(x -> x.isNaN());
    assertThat(Arrays.copyOfRange(faulty(FaultKind.LAG), 3, 99))
        .isEqualTo(Arrays.copyOf(healthy, 96));
  }

  @Test
  void missingSamplesDoNotSpoilTheSize() {
    assertThat(Spread.of(new double[] {1, Double.NaN, 3})).isEqualTo(new Spread(2, 1, 1));
  }

  @Test
  void aLiveFaultRunsAcrossWindowsUntilItIsCleared() {
    LiveFaults live = new LiveFaults(NAMES, 1);
    live.inject("b", FaultKind.LAG);
    assertThat(live.injected()).isEqualTo(Map.of("b", FaultKind.LAG));
    live.apply(window.slice(0, 10));
    assertThat(live.apply(window.slice(10, 20)).channel(1))
        .isEqualTo(Arrays.copyOfRange(healthy, 7, 17));
    live.clear("b");
    assertThat(live.apply(window.slice(20, 30)).value(1, 0)).isEqualTo(healthy[20]);
  }

  @Test
  void aFaultInARecordingStartsOnTimeAndIsSizedByThePast() {
    List<Window> read = new ArrayList<>();
    LiveFaults.inject(Recording.of("r", NAMES, window), Map.of("a", FaultKind.OFFSET), 50.02, 1)
        .read(5, read::add);
    assertThat(read.get(1000).value(0, 1)).isEqualTo(healthy[5001]);
    assertThat(read.get(1000).value(0, 2)).isCloseTo(healthy[5002] + 6, within(1e-4));
  }

  @Test
  void unknownSensorsAndKindsAreRefusedWithTheChoices() {
    assertThatThrownBy(() -> new LiveFaults(NAMES, 1).clear("c")).hasMessageContaining("a to b");
    assertThatThrownBy(() -> Faults.kind("other")).hasMessageContaining("spike, nonlinear");
  }
}
