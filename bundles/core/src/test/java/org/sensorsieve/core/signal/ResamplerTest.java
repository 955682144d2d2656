package org.sensorsieve.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

class ResamplerTest {
  private static double[] sine(double hertz, double rate, int length) {
    return IntStream.range(0, length)
        .mapToDouble(i -> Math.sin(2 * Math.PI * hertz * i / rate))
        .toArray();
  }

  private static double[] resample(double[] samples, double from, double to, int piece) {
    Window whole = Window.adopt(Instant.EPOCH, from, new double[][] {samples});
    Resampler resampler = new Resampler(1, from, to);
    Window result = resampler.push(whole.slice(0, 0));
    for (int i = 0; i < samples.length; i += piece) {
      result = result.append(resampler.push(whole.slice(i, Math.min(samples.length, i + piece))));
    }
    return result.append(resampler.finish()).channel(0);
  }

  /** Away from the ends. */
  private static double largestDifference(double[] one, double[] other) {
    return IntStream.range(100, one.length - 100)
        .mapToDouble(i -> Math.abs(one[i] - other[i]))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"200,100", "1024,200", "250,200", "1651.6,31.7", "100,256"})
  void aToneInThePassBandKeepsItsSizeAndItsTime(double from, double to) {
    double hertz = 0.4 * Math.min(from, to);
    double[] result = resample(sine(hertz, from, 20_000), from, to, 999);
    assertThat(result).hasSize((int) Math.ceil(20_000 * to / from));
    assertThat(largestDifference(result, sine(hertz, to, result.length))).isLessThan(1e-3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100.5, 130, 199, 500})
  void aToneAboveHalfTheNewRateIsSeventyDecibelsDown(double hertz) {
    double[] result = resample(sine(hertz, 1024, 8000), 1024, 200, 999);
    assertThat(largestDifference(result, new double[result.length]))
        .isLessThan(Math.pow(10, -70 / 20.0));
  }

  @Test
  void aGapKeepsItsLengthAndALostSampleIsBridged() {
    double[] samples = sine(1, 400, 4000);
    Arrays.fill(samples, 2000, 2400, Double.NaN);
    samples[1000] = Double.NaN;
    double[] result = resample(samples, 400, 100, 999);
    assertThat(IntStream.range(0, 1000).filter(i -> Double.isNaN(result[i])).toArray())
        .isEqualTo(IntStream.range(500, 600).toArray());
    assertThat(result[250]).isCloseTo(0, within(1e-3));
  }

  @Test
  void aStuckSensorStaysExactlyStuckToBothEnds() {
    double[] samples = new double[1000];
    Arrays.fill(samples, 0.123);
    assertThat(resample(samples, 250, 70, 999)).containsOnly(0.123);
  }

  @Test
  void theResultDoesNotDependOnHowTheInputIsCut() {
    double[] samples = new Random(1).doubles(3000).map(x -> x < 0.05 ? Double.NaN : x).toArray();
    assertThat(resample(samples, 250, 70, 7)).isEqualTo(resample(samples, 250, 70, 3000));
  }

  @Test
  void aResampledRecordingComesInWindowsOfTheAskedLengthAtTheirTimes() {
    Instant start = Instant.parse("2024-03-14T10:00:00Z");
    Recording source =
        Recording.of(
            "r", List.of("a"), Window.adopt(start, 200, new double[][] {sine(3, 200, 5000)}));
    List<Window> windows = new ArrayList<>();
    Resampler.resample(source, 100).read(1000, windows::add);
    assertThat(windows).extracting(Window::length).containsExactly(1000, 1000, 500);
    assertThat(windows.get(2).start()).isEqualTo(start.plusSeconds(20));
  }
}
