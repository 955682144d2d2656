package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.itests.accuracy.Commissioned.BRIDGE;
import static org.sensorsieve.itests.accuracy.Commissioned.TRAINED;
import static org.sensorsieve.itests.accuracy.Commissioned.healthy;
import static org.sensorsieve.itests.accuracy.Trained.changed;
import static org.sensorsieve.itests.accuracy.Trained.faulty;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;
import org.sensorsieve.lab.seasons.YearTrial;

/** Weather, damage and maintenance on the simulated bridge. */
class SeasonsIT {
  private static final Window FROST = Bridge.builder().frost(1).build().start(3).next(12 * 2048);

  /** {@code sieve year} runs the full length. */
  @Test
  void aShortYearRaisesNothingAndACreepIsFlaggedInTime() {
    Engine engine = Services.load(Engine.class);
    Model model = YearTrial.commission(engine, Bridge.builder().rate(100), 1);
    Trained trained = new Trained(model, engine.prepare(model));
    YearTrial.Result year =
        new YearTrial(Bridge.builder().rate(100), 16_000, 1)
            .run(
                model,
                () -> trained.open(PipelineOptions.defaults()),
                true,
                List.of("S11"),
                Progress.NONE);
    assertThat(year.falseFlags()).isEmpty();
    assertThat(year.modelAlarms()).hasSizeLessThanOrEqualTo(2);
    assertThat(year.judged().share()).isGreaterThanOrEqualTo(0.99);
    assertThat(year.followed().get(1)).isGreaterThan(0.03);
    assertThat(year.creeps().get("S11")).isBetween(0.88, 0.95);
  }

  @Test
  void frostMovesTheModesUnequallyAndEverySensorIsStillJudged() {
    List<Double> rises = Bridge.builder().frost(1).build().frostRises();
    assertThat(Collections.min(rises)).isBetween(0.025, 0.035);
    assertThat(Collections.max(rises)).isBetween(0.11, 0.125);
    Trained.Checked checked =
        TRAINED.check(faulty(faulty(FROST, 3, FaultKind.GAIN), 12, FaultKind.NOISE));
    assertThat(checked.flags).containsOnlyKeys("S04", "S13");
    assertThat(checked.unknown + checked.misfits).isZero();
    assertThat(checked.last.structure().note()).get().asString().contains("risen", "weather");
  }

  @ParameterizedTest
  @CsvSource({"0, 0.3", "0, 0.6", "1, 0.45", "1, 0.6", "2, 0.35", "2, 0.6"})
  void damageRaisesTheModelsAlarmAndNoFlagInSummerAndInFrost(int span, double loss) {
    for (int frost = 0; frost <= 1; frost++) {
      Window damaged =
          Bridge.builder().damage(span, loss).frost(frost).build().start(4).next(12 * 2048);
      Pipeline watching = TRAINED.open(PipelineOptions.defaults());
      TRAINED.check(watching, frost == 1 ? FROST : Trained.whole(healthy(120, 3)));
      for (Trained.Checked checked :
          List.of(TRAINED.check(watching, damaged), TRAINED.check(damaged))) {
        assertThat(checked.flags).as("frost %d", frost).isEmpty();
        assertThat(checked.last.misfit()).as("frost %d", frost).isPresent();
      }
    }
  }

  @Test
  void aConditionThatIsNormalTooEndsTheAlarmAndKeepsTheOldOne(@TempDir Path folder)
      throws IOException {
    Bridge altered = Bridge.builder().damage(1, 0.6).build();
    ModelService files = Services.load(ModelService.class);
    files.save(
        TRAINED.extended(altered.recording(120, 5), Optional.empty()).model(),
        folder.resolve("both.model"));
    Model model = files.load(folder.resolve("both.model"));
    Trained both = new Trained(model, Services.load(Engine.class).prepare(model));
    Pipeline pipeline = both.open(PipelineOptions.defaults());
    for (Bridge bridge : List.of(altered, BRIDGE, altered)) {
      Trained.Checked checked = both.check(pipeline, bridge.recording(60, 6));
      assertThat(checked.misfits + checked.faultyBeforeHold + checked.unknown).isZero();
    }
    assertThat(
            both.check(pipeline, faulty(altered.start(7).next(4 * 2048), 8, FaultKind.GAIN)).flags)
        .containsOnlyKeys("S09");
    assertThat(both.check(Bridge.builder().damage(0, 0.6).build().recording(80, 8)).last.misfit())
        .isPresent();
  }

  @Test
  void aConditionWithAFaultySensorIsRefused() {
    Recording recording =
        Recording.of("winter", BRIDGE.sensors(), faulty(FROST, 4, FaultKind.GAIN));
    assertThatThrownBy(() -> TRAINED.extended(recording, Optional.empty()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("S05");
  }

  @ParameterizedTest
  @CsvSource({"-1.2, 0", "1.2, 0", "-1.2, 3", "40, 0"})
  void aReplacedSensorIsFlaggedUntilItIsGivenABaselineAndThenWatchedAgain(
      double gain, double noise) {
    Random random = new Random(1);
    Window window =
        changed(
            Trained.whole(healthy(400, 2)),
            6,
            v -> gain * (v + noise * random.nextGaussian()) + 300);
    Pipeline pipeline = TRAINED.open(PipelineOptions.defaults());
    Trained.Checked before = TRAINED.check(pipeline, window.slice(0, 5 * 2048));
    assertThat(before.flags).containsOnlyKeys("S07");
    pipeline.rebaseline(6);
    Trained.Checked after = TRAINED.check(pipeline, window.slice(5 * 2048, 28 * 2048));
    assertThat(after.faultyBeforeHold).isZero();
    assertThat(after.statuses()).containsOnly(Status.OK);
    assertThat(after.last.assurances().get(6).gain().orElseThrow().value())
        .isCloseTo(1, within(0.03));
    assertThat(after.last.assurances().get(15).seconds()).isGreaterThan(23 * 2048 / 200.0);
    Window later =
        Faults.inject(
            window.slice(28 * 2048, 39 * 2048), 6, SizedFault.parse("gain:0.85"), 0, random);
    assertThat(TRAINED.check(pipeline, later).flags).containsOnlyKeys("S07");
  }

  @Test
  void aReplacementThatSeesNothingOfTheStructureGetsNoBaseline() {
    Random random = new Random(1);
    Pipeline pipeline = TRAINED.open(PipelineOptions.defaults());
    pipeline.rebaseline(6);
    assertThat(
            TRAINED.check(
                    pipeline,
                    changed(Trained.whole(healthy(140, 2)), 6, v -> 15 * random.nextGaussian()))
                .flags)
        .containsOnlyKeys("S07");
  }
}
