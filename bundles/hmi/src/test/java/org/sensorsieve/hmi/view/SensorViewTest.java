package org.sensorsieve.hmi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.data.Window;

class SensorViewTest {
  @Test
  void aSinesSpectrumPeaksAtItsFrequencyAndSumsToItsPower() {
    double[] sine = new double[2048];
    Arrays.setAll(sine, t -> 1000 + 3 * Math.sin(2 * Math.PI * 25 * t / 200));
    sine[5] = Double.NaN;

    Spectrum spectrum = Spectrum.of(sine, 200).orElseThrow();

    List<Double> density = spectrum.density();
    assertThat(density.indexOf(Collections.max(density)) * spectrum.step()).isEqualTo(25);
    assertThat(density.stream().mapToDouble(d -> d * spectrum.step()).sum())
        .isCloseTo(4.5, within(1e-6));
  }

  @Test
  void aSmallSignalOnALargeOffsetKeepsItsShapeAndAGapIsNull() {
    assertThat(trace(1550.0000123, Double.NaN, 1550.0003456).get("values"))
        .hasToString("[1550.00001230,null,1550.00034560]");
  }

  @Test
  void aSignalWithoutOneSampleHasNoSpectrum() {
    double[] missing = new double[2048];
    Arrays.fill(missing, Double.NaN);

    assertThat(trace(missing).get("spectrum").isJsonNull()).isTrue();
  }

  @Test
  void ofAVeryLongWindowTheEndIsSentWithItsOwnStart() {
    JsonObject trace = trace(new double[SensorView.MOST_SAMPLES + 200]);

    assertThat(trace.getAsJsonArray("values")).hasSize(SensorView.MOST_SAMPLES);
    assertThat(trace.get("start").getAsString()).isEqualTo("1970-01-01T00:00:01Z");
  }

  @Test
  void aSlowSensorHasItsUnitAndNoSpectrum() {
    double[] samples = new Random(1).doubles(512).toArray();
    JsonObject slow = view(Map.of("S1", new Size(2, "°C")), samples);

    assertThat(slow.get("unit").getAsString()).isEqualTo("°C");
    assertThat(slow.getAsJsonObject("measured").get("spectrum").isJsonNull()).isTrue();
    assertThat(trace(samples).get("spectrum").isJsonObject()).isTrue();
  }

  private static JsonObject trace(double... samples) {
    return view(Map.of(), samples).getAsJsonObject("measured");
  }

  private static JsonObject view(Map<String, Size> slowSigmas, double... samples) {
    Window window = Window.adopt(Instant.EPOCH, 200, new double[][] {samples});
    return SensorView.of(
        new SensorDetail(
            Verdict.unknown("S1", ""), Optional.of(window), Optional.empty(), List.of(), List.of()),
        Verdict.unknown("S1", ""),
        slowSigmas);
  }
}
