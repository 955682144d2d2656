package org.sensorsieve.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.estimate.Accounts;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.core.model.StateSpace;

/** The likelihood of gains and lags, on a system whose spectrum is known. */
class SelfCalibrationTest {
  private static final int SIZE = 8;
  private static final int[] ALL = IntStream.range(0, SIZE).toArray();
  private static final StateSpace SYSTEM = Systems.random(6, SIZE, 3);
  private static final Framing FRAMING = new Framing(256);
  private static final PoolSmoother SMOOTHER =
      new PoolSmoother(ModelSpectrum.of(SYSTEM, FRAMING), ALL, FRAMING);
  private static final Criteria CRITERIA = new Criteria(5, List.of());
  private static final ResponseErrors ERRORS =
      new ResponseErrors(
          IntStream.range(0, 4)
              .mapToObj(
                  fold ->
                      IntStream.range(0, 3)
                          .mapToObj(
                              k ->
                                  new ResponseFit(
                                      Agreement.of(
                                          SMOOTHER, List.of(measure(window(1000 + 3 * fold + k))))))
                          .toList())
              .toList());

  private static double[][] window(long seed) {
    return Systems.simulate(SYSTEM, 2048, seed);
  }

  private static Measurement measure(double[][] channels) {
    return new Measurement(SMOOTHER, FRAMING.frames(channels));
  }

  private static ZoneEvidence estimate(double[][] channels) {
    return ZoneEvidence.of(
        SIZE,
        new SelfCalibration(SMOOTHER, List.of(measure(channels)), ERRORS, ALL, SIZE, CRITERIA)
            .evidence(i -> 1));
  }

  private static double[][] changed(double[][] channels, double gain, int lag, int... members) {
    for (int c : members) {
      double[] own = channels[c].clone();
      Arrays.setAll(channels[c], t -> gain * own[Math.floorMod(t - lag, own.length)]);
    }
    return channels;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.96, 0.7, 0.01, 40})
  void aGainIsEstimatedWithoutBiasAndItsIntervalHoldsIt(double gain) {
    List<SymptomEstimate> readings =
        IntStream.range(0, 40)
            .mapToObj(
                seed ->
                    estimate(changed(window(seed), gain, 0, seed % SIZE))
                        .estimate(Symptom.GAIN, seed % SIZE)
                        .orElseThrow())
            .toList();
    assertThat(readings.stream().mapToDouble(SymptomEstimate::value).average().orElseThrow())
        .isCloseTo(Math.log(gain), within(0.008));
    assertThat(readings)
        .filteredOn(r -> Math.abs(r.value() - Math.log(gain)) < 2 * r.error())
        .hasSizeGreaterThanOrEqualTo(38);
    assertThat(readings).allMatch(r -> r.error() < 0.08);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, -7})
  void aSharedLagIsOneSuspectOfThatSize(int lag) {
    ZoneEvidence seen = estimate(changed(window(lag), 1, lag, 1, 2, 5));
    assertThat(Accounts.best(List.of(seen), symptom -> true, CRITERIA).suspects())
        .containsExactly(new Suspect(List.of(1, 2, 5), Symptom.LAG));
    assertThat(seen.estimate(Symptom.LAG, 1, 2, 5).orElseThrow().value())
        .isCloseTo(lag, within(0.1));
  }

  @Test
  void aReversedSensorKeepsItsGain() {
    ZoneEvidence seen = estimate(changed(window(1), -0.5, 0, 4));
    assertThat(Accounts.best(List.of(seen), Symptom.FLIP::equals, CRITERIA).members())
        .containsExactly(4);
    assertThat(seen.estimate(Symptom.GAIN, 4).orElseThrow().value())
        .isCloseTo(Math.log(0.5), within(0.05));
  }

  /**
   * The angular Gaussian cost of a band's cells, from its definition, with one member corrected.
   */
  private static double cost(
      List<Frame> frames, int band, int member, double logGain, double phase) {
    Residuals residuals = new Residuals(SMOOTHER.precision);
    double a = Math.exp(logGain) * Math.cos(phase);
    double b = Math.exp(logGain) * Math.sin(phase);
    double sum = 0;
    for (Frame frame : frames) {
      double[] re = new double[FRAMING.bins];
      double[] im = new double[FRAMING.bins];
      Vectors.add(re, a, frame.re()[member], -b, frame.im()[member]);
      Vectors.add(im, b, frame.re()[member], a, frame.im()[member]);
      residuals.of(frame.with(member, re, im));
      sum +=
          IntStream.range(FRAMING.narrowEdges[band], FRAMING.narrowEdges[band + 1])
              .mapToDouble(f -> SIZE * Math.log(residuals.misfit[f]) - 2 * logGain)
              .average()
              .orElseThrow();
    }
    return sum / frames.size();
  }

  @Test
  void theAgreementGivesTheDerivativesOfTheLikelihood() {
    Measurement seen = measure(changed(window(5), 0.9, 1, 3));
    List<Agreement> bands = Agreement.of(SMOOTHER, List.of(seen));
    double step = 1e-5;
    for (int b = 0; b < bands.size(); b++) {
      Agreement band = bands.get(b);
      for (int i : ALL) {
        // Undoing the balance gives M as it was measured.
        double real = 0;
        double imaginary = 0;
        for (int j : ALL) {
          double factor = Math.exp(band.logGains[i] + band.logGains[j]);
          real += factor * band.re[i][j];
          imaginary += factor * band.im[i][j];
        }
        assertThat((cost(seen.given, b, i, step, 0) - cost(seen.given, b, i, -step, 0)) / 2 / step)
            .isCloseTo(2 * (real - 1), within(1e-3));
        assertThat((cost(seen.given, b, i, 0, step) - cost(seen.given, b, i, 0, -step)) / 2 / step)
            .isCloseTo(2 * imaginary, within(1e-3));
        assertThat(band.rowSum(i)).isCloseTo(1, within(0.02));
      }
    }
  }
}
