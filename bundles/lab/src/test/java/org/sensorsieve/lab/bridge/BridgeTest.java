package org.sensorsieve.lab.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Fft;
import org.sensorsieve.lab.fault.Spread;

class BridgeTest {
  private final Bridge bridge = Bridge.builder().build();

  @Test
  void hasManyLightlyDampedModesOfBendingAndTorsion() {
    assertThat(bridge.sensors()).hasSize(18).startsWith("S01").endsWith("S18");
    assertThat(bridge.modes()).hasSizeGreaterThan(30).allMatch(mode -> mode.damping() <= 0.02);
    assertThat(bridge.modes()).extracting(Bridge.Mode::torsion).contains(true, false);
  }

  @Test
  void theReadingsDependOnTheSeedButNotOnTheWindows() {
    double[] whole = bridge.start(1).next(1000).channel(4);
    List<Window> parts = new ArrayList<>();
    bridge.recording(5, 1).read(333, parts::add);
    assertThat(parts.stream().reduce(Window::append).orElseThrow().channel(4)).isEqualTo(whole);
    assertThat(parts.get(1).start()).isEqualTo(Instant.ofEpochMilli(1665));
    assertThat(bridge.start(2).next(1000).channel(4)).isNotEqualTo(whole);
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 200})
  void theSpectrumPeaksAtTheFirstTrueModeAtAnyRate(double rate) {
    Bridge sampled = Bridge.builder().rate(rate).build();
    assertThat(peak(sampled.start(1).next((int) (600 * rate)), sampled))
        .isCloseTo(bridge.modes().get(0).frequency(), withinPercentage(1));
  }

  @Test
  void frequenciesWander() {
    Simulation simulation = Bridge.builder().rate(20).wander(0.05).cycle(8000).build().start(1);
    simulation.next(700 * 20);
    double warm = peak(simulation.next(600 * 20), bridge);
    simulation.next(1400 * 20);
    assertThat(warm / peak(simulation.next(600 * 20), bridge)).isBetween(1.05, 1.11);
  }

  @Test
  void theExcitationCoversItsRange() {
    List<Double> levels = new ArrayList<>();
    Bridge.builder()
        .rate(20)
        .noise(0)
        .traffic(0)
        .excitationRange(100)
        .cycle(20_000)
        .build()
        .recording(20_000, 1)
        .read(4000, window -> levels.add(Spread.of(window.channel(8)).sigma()));
    assertThat(Collections.max(levels) / Collections.min(levels)).isBetween(70.0, 150.0);
  }

  @Test
  void aLossOfStiffnessLowersModesUnequally() {
    Bridge damaged = Bridge.builder().damage(0, 0.3).build();
    Comparator<Bridge.Mode> byKind = Comparator.comparing(Bridge.Mode::torsion);
    List<Bridge.Mode> before = bridge.modes().stream().sorted(byKind).toList();
    List<Bridge.Mode> after = damaged.modes().stream().sorted(byKind).toList();
    double[] shifts =
        IntStream.range(0, before.size())
            .mapToDouble(k -> 1 - after.get(k).frequency() / before.get(k).frequency())
            .sorted()
            .toArray();
    assertThat(shifts[0]).isBetween(0.0, 0.01);
    assertThat(damaged.largestShift()).isGreaterThan(0.05).isEqualTo(shifts[shifts.length - 1]);
    assertThat(bridge.largestShift()).isZero();
  }

  @Test
  void aViaductCouplesNeighboursAcrossSectionsButNotDistantSensors() {
    Window window =
        Bridge.builder().sensors(100).rate(100).traffic(0).build().start(1).next(30_000);
    double near = 0;
    double far = 0;
    for (int sensor = 36; sensor < 42; sensor++) {
      near = Math.max(near, correlation(window.channel(33), window.channel(sensor)));
      far = Math.max(far, correlation(window.channel(33), window.channel(sensor + 50)));
    }
    assertThat(near).isGreaterThan(3 * far);
  }

  @Test
  void refusesOptionsOutOfRange() {
    assertThatThrownBy(() -> Bridge.builder().sensors(20_001))
        .hasMessage("The number of sensors must be from 1 to 20000, not 20001.");
    assertThatThrownBy(() -> Bridge.builder().rate(Double.NaN)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Bridge.builder().damage(3, 0.1).build())
        .hasMessageContaining("3 spans");
  }

  /** The centre of the power within 8% of the first mode. */
  private static double peak(Window window, Bridge bridge) {
    double first = bridge.modes().get(0).frequency();
    int length = 2 * Integer.highestOneBit(window.length());
    double moment = 0;
    double total = 0;
    for (int sensor = 0; sensor < window.sensors(); sensor++) {
      double[] re = Arrays.copyOf(window.channel(sensor), length);
      double[] im = new double[length];
      new Fft(length).forward(re, im);
      for (int bin = 0; bin < length / 2; bin++) {
        double hertz = bin * window.rate() / length;
        if (Math.abs(hertz / first - 1) < 0.08) {
          double weight = Math.pow(Math.hypot(re[bin], im[bin]), 4);
          moment += weight * hertz;
          total += weight;
        }
      }
    }
    return moment / total;
  }

  private static double correlation(double[] a, double[] b) {
    Spread x = Spread.of(a);
    Spread y = Spread.of(b);
    double sum =
        IntStream.range(0, a.length).mapToDouble(t -> (a[t] - x.mean()) * (b[t] - y.mean())).sum();
    return Math.abs(sum) / (a.length * x.sigma() * y.sigma());
  }
}
