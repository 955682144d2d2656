package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.itests.accuracy.Commissioned.BRIDGE;
import static org.sensorsieve.itests.accuracy.Commissioned.TRAINED;
import static org.sensorsieve.itests.accuracy.Commissioned.healthy;
import static org.sensorsieve.itests.accuracy.Trained.changed;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Simulation;
import org.sensorsieve.lab.evaluate.InTurn;
import org.sensorsieve.lab.evaluate.Turns;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;

/** Slight faults on the simulated bridge. */
class SmallFaultsIT {
  private static final Recording TEN_MINUTES = healthy(600, 2);

  @ParameterizedTest
  @CsvSource({
    "drift, 180, 17, drift",
    "gain:0.9, 600, 17, gain",
    "lag:1, 600, 17, lag",
    "drift:0.2, 600, 15, drift"
  })
  void aSlightFaultIsFoundInTimeAndNamed(String fault, int seconds, int least, String kind) {
    Turns turns = TRAINED.inTurn(fault, true, TEN_MINUTES);
    assertThat(turns.foundWithin(seconds).count()).isGreaterThanOrEqualTo(least);
    assertThat(turns.blamed()).isEmpty();
    assertThat(turns.named()).containsOnlyKeys(kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gain:0.85", "lag", "drift:1"})
  void aFaultInTheLastThirdOfTheTrainingIsNotLearnt(String fault) {
    Window data =
        Faults.inject(
            Trained.whole(TEN_MINUTES), 10, SizedFault.parse(fault), 80_000, new Random(1));
    Trained trained = Trained.on(Recording.of("spoilt", BRIDGE.sensors(), data));
    assertThat(trained.model().report().badSpans())
        .isNotEmpty()
        .allMatch(span -> span.sensor().equals("S11"));
    assertThat(trained.check(data).flags).containsOnlyKeys("S11");
  }

  @Test
  void aGainInsideTheToleranceIsMeasuredAndNotFlagged() {
    Trained.Checked checked = TRAINED.check(changed(Trained.whole(TEN_MINUTES), 10, v -> 0.97 * v));
    assertThat(checked.faultyBeforeHold).isZero();
    List<Measure> gains =
        checked.last.assurances().stream().map(a -> a.gain().orElseThrow()).toList();
    assertThat(gains.get(10).value()).isCloseTo(0.97, within(0.015));
    assertThat(
            IntStream.range(0, 18)
                .filter(
                    s ->
                        Math.abs(gains.get(s).value() - (s == 10 ? 0.97 : 1))
                            <= gains.get(s).margin()))
        .hasSizeGreaterThanOrEqualTo(17);
  }

  @Test
  void aWiderToleranceAcceptsAGainThatIsCertain() {
    Window window = changed(Trained.whole(healthy(120, 2)), 10, v -> 0.8 * v);
    assertThat(TRAINED.check(window).flags).containsOnlyKeys("S11");
    Trained.Checked tolerant =
        TRAINED.check(TRAINED.open(PipelineOptions.defaults().withGainTolerance(0.3)), window);
    assertThat(tolerant.statuses()).containsOnly(Status.OK);
    assertThat(tolerant.last.assurances().get(10).gain().orElseThrow().value())
        .isCloseTo(0.8, within(0.02));
  }

  @Test
  void sensorsThatAreAllALittleOffRaiseNothing() {
    Window window = Trained.whole(healthy(300, 3));
    for (int s = 0; s < 18; s++) {
      double gain = s % 3 == 0 ? 1.025 : s % 3 == 1 ? 0.975 : 1;
      window = changed(window, s, v -> gain * v);
    }
    assertThat(TRAINED.check(window).faultyBeforeHold).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gain:0.9", "drift:0.3"})
  void aSlightFaultIsDatedAndClearsSoonAfterItsRepair(String fault) {
    Window whole = Trained.whole(TEN_MINUTES);
    Pipeline pipeline = TRAINED.open(PipelineOptions.defaults());
    Window broken =
        Faults.inject(
            whole.slice(0, 45 * 2048), 10, SizedFault.parse(fault), 20 * 2048, new Random(1));
    Trained.Checked during = TRAINED.check(pipeline, broken);
    assertThat(during.flags).containsOnlyKeys("S11");
    assertThat(during.flags.get("S11").onset())
        .isBetween(whole.time(16 * 2048), whole.time(24 * 2048));
    assertThat(during.statuses().get(10)).isEqualTo(Status.FAULTY);
    assertThat(TRAINED.check(pipeline, whole.slice(45 * 2048, 53 * 2048)).statuses())
        .containsOnly(Status.OK);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 16})
  void whatTrainingPromisesIsFoundAndAThirdOfItIsNot(int sensor) {
    TrainingReport.SensorFit fit = TRAINED.model().report().sensors().get(sensor);
    InTurn trial = TRAINED.trial(healthy(150, 4));
    for (double share : new double[] {1.15, 1 / 3.0}) {
      assertThat(
              List.of(
                  SizedFault.of(FaultKind.GAIN, 1 - share * fit.smallestGain()),
                  SizedFault.of(FaultKind.NOISE, share * fit.smallestNoise()),
                  SizedFault.of(FaultKind.DRIFT, share * fit.smallestDrift())))
          .allSatisfy(
              fault ->
                  assertThat(
                          new Turns(List.of(trial.turn(sensor, fault, InTurn.Plan.THROUGHOUT)))
                              .found()
                              .count())
                      .as(fault.label())
                      .isEqualTo(share > 1 ? 1 : 0));
    }
  }

  @Test
  void aSensorWithoutWitnessesIsOnlyScreenedAndNeverConvictedByItsLevel() {
    Trained trained =
        Trained.on(
            Recording.of(
                "with a stranger",
                BRIDGE.sensors(),
                withStranger(Trained.whole(healthy(120, 1)), 1)));
    assertThat(trained.model().report().sensors().get(17).redundant()).isFalse();
    for (double level : new double[] {0.3, 1, 8}) {
      Trained.Checked checked = trained.check(withStranger(Trained.whole(healthy(60, 2)), level));
      assertThat(checked.faultyBeforeHold).isZero();
      assertThat(checked.last.assurances().get(17)).isEqualTo(Assurance.SCREENED);
      assertThat(checked.last.verdicts().get(17).reason()).startsWith("Only screened");
      assertThat(checked.last.assurances().get(3).ruledOut())
          .containsKeys(FaultKind.GAIN, FaultKind.NOISE);
    }
    assertThat(trained.check(withStranger(Trained.whole(healthy(60, 2)), 0.002)).flags)
        .containsOnlyKeys("S18");
  }

  @Test
  void faultsAreFoundInARecordAtAnotherScale() {
    Window window =
        Trained.faulty(
            Trained.faulty(Trained.whole(healthy(60, 2)), 2, FaultKind.NOISE), 12, FaultKind.DRIFT);
    for (int s = 0; s < 18; s++) {
      window = changed(window, s, v -> v / 1000);
    }
    assertThat(TRAINED.check(window).flags).containsOnlyKeys("S03", "S13");
  }

  @Test
  void aSlightFaultAtTheSeamOfTwoZonesIsBlamedOnItsOwnSensor() {
    Bridge viaduct = Bridge.builder().sensors(36).rate(100).build();
    Trained trained = Trained.on(viaduct.recording(400, 1));
    Zone first = trained.model().zones().get(0);
    int borrowed = first.sensors().get(first.judged());
    Trained.Checked checked =
        trained.check(changed(viaduct.start(2).next(15 * 2048), borrowed, v -> 0.88 * v));
    assertThat(checked.flags).containsOnlyKeys(viaduct.sensors().get(borrowed));
  }

  /** The last sensor measures something of its own. */
  private static Window withStranger(Window window, double level) {
    Random random = new Random(window.length());
    double[] own = new double[window.length()];
    for (int t = 2; t < own.length; t++) {
      own[t] = 1.5 * own[t - 1] - 0.9 * own[t - 2] + level * random.nextGaussian();
    }
    return window.with(17, own);
  }

  @Test
  void aRotationKeepsItsBudgetAndReadsAllAtOnceOnSuspicion() {
    Pipeline pipeline =
        TRAINED.open(PipelineOptions.defaults().withBudget(PipelineOptions.DEFAULT_BUDGET));
    Simulation simulation = BRIDGE.start(2);
    List<Integer> read = new ArrayList<>();
    Pipeline.Stretches healthy =
        sensors -> {
          read.add(sensors.size());
          return simulation.next(2048);
        };
    for (int round = 0; round < 20; round++) {
      assertThat(pipeline.diagnose(healthy).verdicts()).allMatch(v -> v.status() == Status.OK);
    }
    assertThat(read.stream().mapToInt(count -> count).average().orElseThrow() / 18)
        .isBetween(0.3, 0.35);

    pipeline.diagnose(healthy);
    read.clear();
    Diagnosis round =
        pipeline.diagnose(sensors -> Trained.faulty(healthy.next(sensors), 7, FaultKind.FLIP));
    assertThat(round.verdicts().stream().filter(v -> v.status() != Status.OK).map(Verdict::sensor))
        .containsExactly("S08");
    assertThat(round.verdicts().get(7).status()).isEqualTo(Status.FAULTY);
    assertThat(read).hasSizeLessThanOrEqualTo(4).endsWith(18);
  }
}
