package org.sensorsieve.diagnosis.weigh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

/** Gains with a noise of 0.04 a window and a lasting error of 0.01, against a limit of 5. */
class HistoryTest {
  private static final double LIMIT = 5;

  /** Runs are windows times a log gain. */
  @ParameterizedTest
  @CsvSource({
    "1x-0.1, false, -1",
    "8x-0.1, true, 0",
    "1000x-0.045, false, -1",
    "40x0 12x-0.1, true, 40",
    "200x0 1x-0.4, true, 200",
    "10x0 1x-0.4 1x0, false, -1",
    "100x-0.1 3x0, false, -1",
    "100x-0.3 1x0, false, -1",
    "100x-0.1 1x-0.05, true, 0"
  })
  void evidenceAddsUpDatesTheOnsetAndYieldsToARepair(String runs, boolean faulty, int onset) {
    List<Span> windows = windows(runs);
    Finding finding = history(windows).weigh(windows.get(windows.size() - 1).symptoms(), LIMIT);
    assertThat(finding.score() > 1).isEqualTo(faulty);
    if (faulty) {
      assertThat(finding.onsets().get(Symptom.GAIN).getEpochSecond()).isCloseTo(onset, within(2L));
    }
  }

  @Test
  void itsMemoryIsBoundedAndReachesBackFarEnough() {
    History history = History.EMPTY;
    for (Span window : windows("3000x0")) {
      history = history.with(window, LIMIT);
      assertThat(history.spans()).hasSizeLessThanOrEqualTo(14);
    }
    assertThat(history.spans().stream().mapToInt(Span::windows).sum()).isBetween(190, 256);
  }

  @Test
  void theSumOfWindowsIsTheirWeightedMean() {
    Reading sum = Reading.of(1, 2, 0.3, 0.1, 0, 1).plus(Reading.of(3, 6, 0.4, 0.1, 0, 1));
    assertThat(
            new double[] {
              sum.value(), sum.noise(), sum.lasting(), sum.scatter(), sum.concentration()
            })
        .containsExactly(
            new double[] {5, Math.hypot(0.075, 0.3), 0.1, 3, 10.0 / 16}, within(1e-12));
  }

  @Test
  void theEstimateFollowsAStepAndItsIntervalNarrowsToTheLastingError() {
    Measure before = history(windows("200x0")).assurance(LIMIT, 0.01, false).gain().orElseThrow();
    assertThat(before.margin()).isBetween(0.02, 0.022);
    assertThat(
            history(windows("200x0 32x-0.2"))
                .assurance(LIMIT, 0.01, false)
                .gain()
                .orElseThrow()
                .value())
        .isCloseTo(Math.exp(-0.2), within(0.02));
  }

  @ParameterizedTest
  @CsvSource({"100, true", "1, false"})
  void aLoudWindowCannotClearANoiseThatItWouldHide(double healthyPower, boolean stays) {
    History history = History.EMPTY;
    Symptoms last = null;
    for (int w = 0; w < 9; w++) {
      double unit = w < 6 ? 1 : healthyPower;
      last =
          new Symptoms(
              Map.of(Symptom.NOISE, Reading.of(1 / unit / unit, w < 6 ? 3 : 0, 0.15, 0.2, 1, unit)),
              1);
      history = history.with(Span.of(Instant.ofEpochSecond(w), 1, last), LIMIT);
    }
    assertThat(history.weigh(last, LIMIT).score() > 1).isEqualTo(stays);
  }

  @Test
  void ofNeighboursThatPassTogetherOnlyTheClearestIsAccusedAndTheEchoIsDropped() {
    Map<Integer, Weighing.Weighed> weighed =
        Weighing.of(
            Map.of(
                0,
                entry("16x0 16x0.09", 0, 1, 2),
                1,
                entry("16x0 16x-0.15", 0, 1, 2),
                2,
                entry("32x0", 0, 1, 2),
                3,
                entry("32x0.09", 3)),
            LIMIT);
    assertThat(weighed.values())
        .extracting(Weighing.Weighed::accused)
        .containsExactly(false, true, false, true);
    assertThat(
            weighed
                .get(0)
                .history()
                .steady()
                .orElseThrow()
                .symptoms()
                .of(Symptom.GAIN)
                .orElseThrow()
                .value())
        .isZero();
    assertThat(weighed.get(2).history().steady().orElseThrow().windows()).isEqualTo(32);
  }

  @ParameterizedTest
  @CsvSource({"true, true", "false, false"})
  void anAccusedSensorStaysSoJustBelowTheLimit(boolean known, boolean accused) {
    Weighing.Entry e = entry("100x0.047", 0);
    assertThat(
            Weighing.of(
                    Map.of(
                        0,
                        new Weighing.Entry(
                            e.history(), e.window(), e.seen(), known, known, known, List.of(0))),
                    LIMIT)
                .get(0)
                .accused())
        .isEqualTo(accused);
  }

  private static Weighing.Entry entry(String runs, Integer... neighbours) {
    List<Span> windows = windows(runs);
    Span last = windows.remove(windows.size() - 1);
    return new Weighing.Entry(
        history(windows), last, last.symptoms(), false, false, false, List.of(neighbours));
  }

  private static History history(List<Span> windows) {
    History history = History.EMPTY;
    for (Span window : windows) {
      history = history.with(window, LIMIT);
    }
    return history;
  }

  private static List<Span> windows(String runs) {
    List<Span> windows = new ArrayList<>();
    for (String run : runs.split(" ")) {
      Reading reading = Reading.of(1, Double.parseDouble(run.split("x")[1]), 0.04, 0.01, 0, 1);
      for (int k = Integer.parseInt(run.split("x")[0]); k > 0; k--) {
        windows.add(
            Span.of(
                Instant.ofEpochSecond(windows.size()),
                1,
                new Symptoms(Map.of(Symptom.GAIN, reading), 1)));
      }
    }
    return windows;
  }
}
