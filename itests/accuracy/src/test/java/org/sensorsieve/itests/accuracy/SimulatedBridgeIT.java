package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.itests.accuracy.Trained.changed;
import static org.sensorsieve.itests.accuracy.Trained.faulty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.itests.accuracy.Trained.Checked;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.Faults;

/** The whole pipeline on the simulated bridge. */
class SimulatedBridgeIT {
  private static final Bridge BRIDGE = Bridge.builder().build();
  private static final Window HEALTHY = BRIDGE.start(2).next(6 * 2048);
  private static Trained trained;

  @BeforeAll
  static void train() {
    trained = Trained.on(BRIDGE.recording(120, 1));
  }

  @Test
  void identifiedModesAreTheTrueOnes() {
    List<TrainingReport.Mode> found = trained.model().report().modes();
    assertThat(found.size()).isGreaterThan(BRIDGE.modes().size() * 3 / 4);
    assertThat(found)
        .allSatisfy(
            mode ->
                assertThat(BRIDGE.modes())
                    .anyMatch(truth -> Math.abs(mode.frequency() / truth.frequency() - 1) < 0.01));
  }

  /** One hour by default; -Dhours=24 is the full day. Either way it spans the whole range. */
  @Test
  void aHealthyDayOfChangingLoadAndWeatherRaisesNothing() {
    double seconds = 3600.0 * Integer.getInteger("hours", 1);
    Checked day =
        trained.check(
            Bridge.builder()
                .excitationRange(100)
                .wander(0.02)
                .cycle(seconds)
                .build()
                .recording(seconds, 3));
    System.out.printf(
        "Healthy day: %d windows, %d tests, %d faulty verdicts before the hold, %d windows of misfit, flags %s%n",
        day.windows, day.tests, day.faultyBeforeHold, day.misfits, day.flags);
    assertThat(day.flags).isEmpty();
    assertThat(day.misfits).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0.3", "0, 0.6", "1, 0.45", "1, 0.6", "2, 0.35", "2, 0.6"})
  void damageIsAMisfitAndNoSensorsFault(int span, double loss) {
    Bridge damaged = Bridge.builder().damage(span, loss).build();
    assertThat(damaged.largestShift()).isGreaterThanOrEqualTo(0.05);
    Checked checked = trained.check(damaged.recording(120, 4));
    System.out.printf(
        "Damage moving a mode by %.1f%%: misfit in %d of %d windows%n",
        100 * damaged.largestShift(), checked.misfits, checked.windows);
    assertThat(checked.flags).isEmpty();
    assertThat(checked.last.misfit()).isPresent();
    assertThat(checked.statuses()).isSubsetOf(Status.OK, Status.UNKNOWN);
  }

  @Test
  void aStuckSensorIsFlaggedOnADamagedBridgeToo() {
    Checked checked =
        trained.check(
            faulty(
                Bridge.builder().damage(0, 0.6).build().start(4).next(4 * 2048),
                9,
                FaultKind.STUCK));
    assertThat(checked.flags).containsOnlyKeys("S10");
    assertThat(checked.last.misfit()).isPresent();
  }

  @ParameterizedTest
  @EnumSource(names = {"SPIKE", "NOISE", "GAIN", "FLIP", "OFFSET", "STUCK", "LAG"})
  void aFaultIsFlaggedAloneWithItsKindAndOnset(FaultKind kind) {
    Checked checked = trained.check(Faults.inject(HEALTHY, 10, kind, 2900, new Random(1)));
    assertThat(checked.flags).containsOnlyKeys("S11");
    Verdict last = checked.last.verdicts().get(10);
    assertThat(last.status()).isEqualTo(Status.FAULTY);
    assertThat(last.fault().orElseThrow().kind()).isEqualTo(kind);
    assertThat(last.fault().orElseThrow().onset())
        .isBetween(HEALTHY.time(2048), HEALTHY.time(4097));
  }

  @ParameterizedTest
  @ValueSource(ints = {2040, 2048, 2060})
  void aStepWhereTwoWindowsMeetIsFoundAndItsRepairClearsIt(int onset) {
    double step = 2 * Samples.deviation(HEALTHY.channel(4), 0, 4096);
    double[] values = HEALTHY.channel(4);
    Arrays.setAll(values, t -> values[t] + (t >= onset && t < 3 * 2048 ? step : 0));
    Checked checked = trained.check(HEALTHY.with(4, values).append(BRIDGE.start(5).next(2 * 2048)));
    assertThat(checked.flags).containsOnlyKeys("S05");
    assertThat(checked.statuses()).containsOnly(Status.OK);
  }

  @Test
  void verdictsDoNotDependOnUnitsOffsetsColumnOrderOrExcitation() {
    Window training = Trained.whole(BRIDGE.recording(120, 1));
    Window test = faulty(faulty(HEALTHY, 3, FaultKind.GAIN), 12, FaultKind.SPIKE);
    Checked plain = trained.check(test);
    for (int s = 0; s < 18; s++) {
      double unit = Math.pow(10, s - 9);
      training = changed(training, s, v -> unit * (v + 500));
      test = changed(test, s, v -> unit * (1000 * v - 7000));
    }
    int[] reversed = IntStream.range(0, 18).map(s -> 17 - s).toArray();
    Checked other =
        Trained.on(
                Recording.of(
                    "other",
                    Arrays.stream(reversed).mapToObj(BRIDGE.sensors()::get).toList(),
                    training.select(reversed)))
            .check(test.select(reversed));
    assertThat(plain.flags).containsOnlyKeys("S04", "S13");
    assertThat(other.flags.keySet()).isEqualTo(plain.flags.keySet());
    for (int s = 0; s < 18; s++) {
      assertThat(other.last.verdicts().get(17 - s).probability())
          .isCloseTo(plain.last.verdicts().get(s).probability(), within(1e-3));
    }
  }

  @Test
  void scatteredGapsLeaveTheHealthyHealthyAndHideNoFault() {
    Random random = new Random(6);
    Window window =
        faulty(faulty(HEALTHY.slice(0, 3 * 2048), 2, FaultKind.STUCK), 8, FaultKind.FLIP);
    for (int s = 0; s < 18; s++) {
      double share = s == 15 ? 0.5 : 0.02;
      window = changed(window, s, v -> random.nextDouble() < share ? Double.NaN : v);
    }
    Checked checked = trained.check(faulty(window, 0, FaultKind.DROPOUT));
    assertThat(checked.flags)
        .extractingFromEntries(e -> e.getKey() + " " + e.getValue().kind().label())
        .containsExactly("S03 stuck", "S09 flip", "S16 dropout");
    assertThat(checked.statuses().get(0)).isEqualTo(Status.UNKNOWN);
    assertThat(checked.statuses()).filteredOn(Status.OK::equals).hasSize(14);
  }

  @Test
  void aFrozenSourceIsUnknownRatherThanEighteenFaults() {
    Window window = HEALTHY;
    for (int s = 0; s < 18; s++) {
      window = faulty(window, s, FaultKind.STUCK);
    }
    assertThat(trained.check(window).statuses()).containsOnly(Status.UNKNOWN);
  }

  @Test
  void clippingIsNamed() {
    double limit = Samples.deviation(HEALTHY.channel(6)) / 2;
    Checked checked = trained.check(changed(HEALTHY, 6, v -> Math.max(-limit, Math.min(limit, v))));
    assertThat(checked.flags).containsOnlyKeys("S07");
    assertThat(checked.last.verdicts().get(6).reason()).contains("clipped");
  }

  @Test
  void oneLoggersSensorsAreFlaggedAsOneEvent() {
    Window window = HEALTHY;
    for (int s = 6; s < 12; s++) {
      window = Faults.inject(window, s, FaultKind.NOISE, 4096, new Random(s));
    }
    Checked checked = trained.check(window);
    assertThat(checked.flags).containsOnlyKeys("S07", "S08", "S09", "S10", "S11", "S12");
    assertThat(checked.misfits).isZero();
    assertThat(checked.last.events())
        .singleElement()
        .satisfies(event -> assertThat(event.sensors()).hasSize(6));
  }

  @Test
  void theHoldWaitsBeforeItRaisesAndBeforeItClears() {
    Pipeline pipeline = trained.open(PipelineOptions.defaults());
    Window good = HEALTHY.slice(0, 2048);
    Window bad = faulty(good, 1, FaultKind.NOISE);
    List<String> seen =
        "x..xx..x..."
            .chars()
            .mapToObj(
                c -> pipeline.diagnose(c == 'x' ? bad : good).verdicts().get(1).status().label())
            .toList();
    assertThat(seen)
        .containsExactly(
            "suspect", "ok", "ok", "suspect", "faulty", "faulty", "faulty", "faulty", "faulty",
            "faulty", "ok");
  }

  @Test
  void theVirtualSensorFollowsTheTrueSignalWithinItsUncertainty() {
    Window window = changed(HEALTHY.slice(0, 4096), 10, v -> v + 40);
    Pipeline pipeline = trained.open(PipelineOptions.defaults());
    Window broken = faulty(window, 10, FaultKind.FLIP);
    pipeline.diagnose(broken);
    Estimate estimate = pipeline.estimate(broken, Set.of(10)).get(10);
    double error =
        Math.sqrt(
            IntStream.range(0, 4096)
                .mapToDouble(t -> Math.pow(estimate.signal().value(0, t) - window.value(10, t), 2))
                .average()
                .orElseThrow());
    assertThat(error)
        .isLessThan(0.5 * Samples.deviation(window.channel(10)))
        .isBetween(estimate.uncertainty() / 2, 2 * estimate.uncertainty());
  }

  @Test
  void theSequentialModeReadsOnlyThePoolUnderTest() {
    Pipeline pipeline =
        trained.open(PipelineOptions.defaults().withLargestPool(6).withDelays(1, 1));
    var stream = BRIDGE.start(7);
    List<Integer> sizes = new ArrayList<>();
    Diagnosis diagnosis =
        pipeline.diagnose(
            sensors -> {
              sizes.add(sensors.size());
              return faulty(stream.next(2048), 10, FaultKind.SPIKE);
            });
    assertThat(sizes).hasSameSizeAs(diagnosis.tests()).allMatch(size -> size <= 6);
    assertThat(diagnosis.verdicts())
        .filteredOn(v -> v.status() != Status.OK)
        .extracting(Verdict::sensor, Verdict::status)
        .containsExactly(org.assertj.core.api.Assertions.tuple("S11", Status.FAULTY));
  }

  @Test
  void thePapersStatisticTellsAFaultyPoolFromAHealthyOne() {
    Observation seen =
        Services.load(GroupTestService.class)
            .prepare(trained.model())
            .get(0)
            .get(0)
            .observe(
                Optional.empty(),
                changed(HEALTHY, 10, v -> 5 * v),
                Collections.nCopies(18, Baseline.TRAINED),
                0);
    assertThat(seen.compareHalves(Pool.of(6, 7, 8, 9, 10, 11), 1e-3).positive()).isTrue();
    assertThat(seen.compareHalves(Pool.of(0, 1, 2, 3, 4, 5), 1e-3).positive()).isFalse();
  }

  @ParameterizedTest
  @EnumSource(names = {"SPIKE", "NOISE"})
  void aSensorThatIsFaultyInTrainingIsPointedOut(FaultKind kind) {
    assertThat(trained.model().report().warnings()).isEmpty();
    Trained dirty = Trained.on(Recording.of("dirty", BRIDGE.sensors(), faulty(HEALTHY, 7, kind)));
    assertThat(dirty.model().report().warnings())
        .singleElement()
        .asString()
        .startsWith("S08 may already be faulty");
  }
}
