package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.itests.accuracy.Commissioned.TRAINED;
import static org.sensorsieve.itests.accuracy.Commissioned.healthy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;

/** Faults that several sensors share, responses and creeps, on simulated data. */
class SharedFaultsIT {
  private static final Window HEALTHY = Trained.whole(healthy(62, 2));

  private static Window alike(Window window, String fault, int first, int count) {
    for (int s = first; s < first + count; s++) {
      window = Faults.inject(window, s, SizedFault.parse(fault), 2048, new Random(1));
    }
    return window;
  }

  @ParameterizedTest
  @CsvSource({
    "lag:4, 0, 4, (4.0 samples)",
    "lag:2, 7, 4, (2.0 samples)",
    "lag:2, 6, 6, (2.0 samples)",
    "lag:2, 15, 3, (2.0 samples)",
    "gain:0.5, 2, 4, 0.5",
    "gain:0.6, 9, 3, times",
    "flip, 6, 4, reversed"
  })
  void neighboursThatFailAlikeAreOneEventAndNobodyElseIsBlamed(
      String fault, int first, int count, String size) {
    List<String> names = TRAINED.model().sensors().subList(first, first + count);
    Trained.Checked checked = TRAINED.check(alike(HEALTHY, fault, first, count));
    assertThat(checked.flags).containsOnlyKeys(names);
    assertThat(checked.misfits).isZero();
    assertThat(checked.last.events())
        .singleElement()
        .satisfies(event -> assertThat(event.sensors()).containsExactlyInAnyOrderElementsOf(names));
    assertThat(checked.last.verdicts().get(first).reason()).contains(names).contains(size);
  }

  @Test
  void aLoggerThatTheUserNamesIsBlamedThoughItHoldsMostSensors() {
    PipelineOptions options =
        PipelineOptions.defaults().withLoggers(List.of(Wildcards.parse("S0*, S10, S11")));
    assertThat(TRAINED.check(TRAINED.open(options), alike(HEALTHY, "lag:2", 0, 11)).flags)
        .containsOnlyKeys(TRAINED.model().sensors().subList(0, 11));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 16})
  void aLowPassIsNamedADulledResponse(int sensor) {
    Trained.Checked checked =
        TRAINED.check(HEALTHY.with(sensor, Samples.smoothed(HEALTHY.channel(sensor), 7)));
    assertThat(checked.flags).containsOnlyKeys(TRAINED.model().sensors().get(sensor));
    assertThat(checked.last.verdicts().get(sensor).reason()).contains("dulled frequency response");
  }

  @Test
  void aCreepIsDatedWhereItBeganAndHasItsPresentGain() {
    Window whole = Trained.whole(healthy(600, 2));
    int onset = whole.length() / 4;
    Trained.Checked checked =
        TRAINED.check(
            Plant.from(onset, whole, 10, (v, since) -> v * (1 - 0.25 * since / (3 * onset))));
    assertThat(checked.flags).containsOnlyKeys("S11");
    Fault fault = checked.last.verdicts().get(10).fault().orElseThrow();
    assertThat(fault.onset()).isBetween(whole.time(onset - 5 * 2048), whole.time(onset + 5 * 2048));
    assertThat(fault.size()).isCloseTo(0.75, within(0.02));
    assertThat(checked.last.assurances().get(10).gain().orElseThrow().holds(0.75)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 16})
  void aGrossFaultInAnEighthOfEachWindowIsFlaggedAlone(int sensor) {
    Trained.Checked checked =
        TRAINED.check(
            Plant.from(
                0,
                HEALTHY,
                sensor,
                (v, t) ->
                    v * (1 + 60 * Math.pow(Math.max(0, Math.sin(2 * Math.PI * t / 2048)), 32))));
    assertThat(checked.flags).containsOnlyKeys(TRAINED.model().sensors().get(sensor));
  }

  @Test
  void oneFlattenedCrestIsNoCompression() {
    double[] values = HEALTHY.channel(8);
    int at = Samples.largest(Arrays.stream(values).map(Math::abs).toArray());
    values[at] *= 0.9;
    assertThat(TRAINED.check(HEALTHY.with(8, values)).flags).isEmpty();
  }

  @Test
  void slowTagsOnANamedWeakAmplifierAreFlaggedAndTwoThatDriftSpareTheRest() {
    Trained trained =
        Trained.slow(TrainingOptions.defaults(), Plant.recording(Plant.rows(900, 1, 0)));
    Window rows = Plant.rows(960, 2, 0);
    Window weak = rows;
    for (int sensor : new int[] {3, 4, 5}) {
      weak = Plant.from(240, weak, sensor, (v, since) -> 0.8 * v);
    }
    Trained.Checked unnamed = trained.check(weak);
    assertThat(unnamed.flags).as("so far from zero, it could be a shift of the process").isEmpty();
    assertThat(unnamed.misfits).isPositive();
    assertThat(unnamed.last.verdicts())
        .filteredOn(verdict -> verdict.status() != Status.OK)
        .map(Verdict::sensor)
        .containsExactly("T3", "T4", "T5");
    PipelineOptions named =
        PipelineOptions.defaults().withLoggers(List.of(Wildcards.parse("T3, T4, T5")));
    Trained.Checked checked = trained.check(trained.open(named), weak);
    assertThat(checked.flags).containsOnlyKeys("T3", "T4", "T5");
    assertThat(checked.last.events()).hasSize(1);
    Window drifting =
        Plant.from(
            120,
            Plant.from(120, rows, 1, (v, since) -> v + since / 100),
            5,
            (v, since) -> v + since / 180);
    assertThat(trained.check(drifting).flags).containsOnlyKeys("T1", "T5");
  }
}
