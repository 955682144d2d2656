package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport.LeftOut;

/** Slow tags through the whole pipeline, on made-up data. */
class SlowTagsIT {
  private static final Window TRAINING = Plant.rows(900, 1, 0);
  private static final Trained TRAINED =
      Trained.slow(TrainingOptions.defaults(), Plant.recording(TRAINING));
  private static final Window HEALTHY = Plant.rows(960, 2, 0);

  @Test
  void healthyTagsCostOneTestAWindowAndRaiseNothing() {
    Trained.Checked checked = TRAINED.check(HEALTHY);
    assertThat(checked.faultyBeforeHold + checked.misfits).isZero();
    assertThat(checked.tests).isEqualTo(checked.windows);
    assertThat(checked.last.assurances())
        .allMatch(a -> a.witnessed() && a.ruledOut().containsKey(FaultKind.OFFSET));
  }

  @Test
  void oneNoisyTagDoesNotConvictAFrozenSource() {
    Window rows = HEALTHY.slice(0, 480);
    for (int s = 0; s < rows.sensors(); s++) {
      double last = rows.value(s, 240);
      rows = Plant.from(240, rows, s, (v, since) -> last);
    }
    Random random = new Random(1);
    rows = Plant.from(240, rows, 3, (v, since) -> v + 2 * random.nextGaussian());
    assertThat(TRAINED.check(rows).flags.keySet()).isSubsetOf("T3");
  }

  @ParameterizedTest
  @EnumSource(names = {"OFFSET", "DRIFT", "GAIN", "FLIP", "NOISE", "STUCK"})
  void eachKindIsFlaggedAloneAndNamed(FaultKind kind) {
    Random random = new Random(1);
    double stuck = HEALTHY.value(3, 240);
    Trained.Checked checked =
        TRAINED.check(
            Plant.from(
                240,
                HEALTHY,
                3,
                (v, since) ->
                    switch (kind) {
                      case OFFSET -> v + 1;
                      case DRIFT -> v + since / 400;
                      case GAIN -> 20 + 0.6 * (v - 20);
                      case FLIP -> 40 - v;
                      case NOISE -> v + 0.8 * random.nextGaussian();
                      default -> stuck;
                    }));
    assertThat(checked.flags).containsOnlyKeys("T3");
    assertThat(checked.last.verdicts().get(3).fault().orElseThrow().kind()).isEqualTo(kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"joint", "cgt", "bgt", "kf-bgt"})
  void everyStrategyFindsAStepWithinFourWindowsAndClearsItsRepair(String strategy) {
    Pipeline pipeline =
        TRAINED.prepared().open(Services.strategy(strategy), PipelineOptions.defaults());
    Window faulty = Plant.from(120, HEALTHY, 4, (v, since) -> v + 1);
    Trained.Checked checked = TRAINED.check(pipeline, faulty.slice(0, 168));
    assertThat(checked.flags).containsOnlyKeys("T4");
    assertThat(checked.last.assurances().get(4).bias().orElseThrow().measure().value())
        .isCloseTo(1, within(0.2));
    Window estimate = pipeline.estimate(faulty.slice(156, 168), Set.of(4)).get(4).signal();
    assertThat(estimate.channel(0))
        .containsExactly(HEALTHY.slice(156, 168).channel(4), within(0.3));
    assertThat(TRAINED.check(pipeline, HEALTHY.slice(168, 228)).statuses()).containsOnly(Status.OK);
  }

  @Test
  void outsideTheConditionsOfTrainingNobodyIsBlamedUntilTheyAreNormalToo(@TempDir Path folder)
      throws IOException {
    Window summer = Plant.rows(480, 3, 14);
    Trained.Checked checked = TRAINED.check(summer);
    assertThat(checked.faultyBeforeHold).isZero();
    assertThat(checked.last.verdicts())
        .allMatch(v -> v.status() == Status.UNKNOWN && v.reason().contains("outside"));

    ModelService files = Services.load(ModelService.class);
    files.save(
        TRAINED.extended(Plant.recording(Plant.rows(900, 4, 14)), Optional.empty()).model(),
        folder.resolve("both.model"));
    Trained both = Trained.of(files.load(folder.resolve("both.model")));
    assertThat(both.check(summer).statuses()).containsOnly(Status.OK);
    assertThat(both.check(HEALTHY).flags).isEmpty();
    assertThat(both.check(Plant.from(120, summer, 2, (v, since) -> v + 1.5)).flags)
        .containsOnlyKeys("T2");
  }

  @Test
  void aChangeThatNeighboursShareRaisesTheModelsAlarmAndNoFlag() {
    Window local = HEALTHY;
    for (int sensor : new int[] {3, 4, 5}) {
      local = Plant.from(240, local, sensor, (v, since) -> v + 2);
    }
    Trained.Checked checked = TRAINED.check(local);
    assertThat(checked.flags).isEmpty();
    assertThat(checked.last.misfit()).isPresent();
  }

  @Test
  void twinsThatOnlyWitnessEachOtherAreNeitherConvictedNorOk() {
    IntFunction<Window> withTwins =
        seed -> {
          Window own = Plant.rows(900, 10 + seed, 0);
          Random random = new Random(seed);
          IntToDoubleFunction twin = t -> own.value(0, t) + 0.02 * random.nextGaussian();
          return Plant.beside(Plant.rows(900, seed, 0), twin, twin);
        };
    Trained trained =
        Trained.slow(TrainingOptions.defaults(), Plant.recording(withTwins.apply(1), "A", "B"));
    Trained.Checked checked =
        trained.check(Plant.from(240, withTwins.apply(2), 8, (v, since) -> v + 0.6));
    assertThat(checked.flags).isEmpty();
    assertThat(checked.statuses().subList(8, 10)).containsOnly(Status.UNKNOWN);
    assertThat(checked.last.verdicts().get(8).reason()).contains("cannot tell");
  }

  @Test
  void aTagWithoutWitnessesIsOnlyScreenedAndOtherTagsAreNamedForWhatTheyAre() {
    Window lone = Plant.rows(900, 9, 0);
    Window rows =
        Plant.beside(
            TRAINING, t -> lone.value(0, t), t -> t % 256, t -> t % 2, t -> 40 + 5 * (t / 70 % 3));
    Trained trained =
        Trained.slow(
            TrainingOptions.defaults(), Plant.recording(rows, "Lone", "Cycles", "Beat", "Wanted"));
    assertThat(trained.model().report().leftOut())
        .extracting(LeftOut::reason)
        .containsExactly("a counter", "a heartbeat");
    assertThat(trained.model().zones().get(0).inputs()).isEqualTo(1);

    Trained.Checked checked =
        trained.check(
            Plant.beside(HEALTHY.slice(0, 900), t -> lone.value(1, t) + t / 100.0, t -> 45));
    assertThat(checked.faultyBeforeHold).isZero();
    assertThat(checked.last.assurances().get(8).witnessed()).isFalse();
  }

  @Test
  void aKnownCauseWitnessesASensorAndIsNeverJudged() {
    Window cause = Plant.rows(900, 9, 0);
    Random random = new Random(1);
    Window rows =
        Plant.beside(
            TRAINING,
            t -> 3 * cause.value(0, t) + 0.05 * random.nextGaussian(),
            t -> cause.value(0, t));
    Trained trained =
        Trained.slow(
            new TrainingOptions(
                OptionalInt.empty(), Optional.empty(), Runnable::run, List.of("load")),
            Plant.recording(rows, "Strain", "Load"));
    assertThat(trained.check(Plant.from(240, rows, 8, (v, since) -> v + 2)).flags)
        .containsOnlyKeys("Strain");

    // The input fails. The others are still judged, and a flag that rested on it does not clear.
    Window blind = Plant.from(360, rows, 9, (v, since) -> Double.NaN);
    Trained.Checked healthy = trained.check(blind);
    assertThat(healthy.faultyBeforeHold + healthy.misfits).isZero();
    assertThat(healthy.statuses().subList(0, 8)).containsOnly(Status.OK);
    assertThat(healthy.last.assurances().get(8).witnessed()).isFalse();
    assertThat(trained.check(Plant.from(480, blind, 3, (v, since) -> v + 1)).flags)
        .containsOnlyKeys("T3");
    assertThat(trained.check(Plant.from(240, blind, 8, (v, since) -> v + 2)).statuses().get(8))
        .isEqualTo(Status.FAULTY);
  }

  @Test
  void aGrossFaultFromTheFirstRowIsFlaggedAndSeveralAreNeverOk() {
    Window one = Plant.from(0, HEALTHY.slice(0, 120), 1, (v, since) -> v + 60);
    assertThat(TRAINED.check(one).flags).containsOnlyKeys("T1");
    List<Status> statuses = TRAINED.check(Plant.from(0, one, 6, (v, since) -> v - 60)).statuses();
    assertThat(List.of(statuses.get(1), statuses.get(6))).doesNotContain(Status.OK);
  }

  @Test
  void aLoggersCodeIsFlaggedEvenInAnotherSeason() {
    assertThat(TRAINED.check(Plant.from(125, Plant.rows(240, 3, 14), 1, (v, since) -> -9999)).flags)
        .containsOnlyKeys("T1");
  }

  @Test
  void aReplacementIsOkAfterOneActionAndWatchedAgain() {
    Window replaced = Plant.from(0, HEALTHY, 4, (v, since) -> 45 - 1.2 * v);
    Pipeline pipeline = TRAINED.open(PipelineOptions.defaults());
    assertThat(TRAINED.check(pipeline, replaced.slice(0, 120)).flags).containsOnlyKeys("T4");
    pipeline.rebaseline(4);
    Trained.Checked after = TRAINED.check(pipeline, replaced.slice(120, 720));
    assertThat(after.flags).isEmpty();
    assertThat(after.statuses()).containsOnly(Status.OK);
    assertThat(
            TRAINED.check(
                    pipeline, Plant.from(0, replaced.slice(720, 960), 4, (v, since) -> v + 1.5))
                .flags)
        .containsOnlyKeys("T4");
  }

  @Test
  void aRestartBetweenAnyTwoWindowsChangesNothing() {
    Window faulty =
        Plant.from(
            100,
            Plant.from(200, HEALTHY, 6, (v, since) -> since < 60 ? Double.NaN : v),
            2,
            (v, since) -> v + since / 150);
    Pipeline steady = TRAINED.open(PipelineOptions.defaults());
    for (int t = 0; t < 480; t += 12) {
      Pipeline restarted = TRAINED.open(PipelineOptions.defaults());
      restarted.recall(steady.memory());
      assertThat(restarted.diagnose(faulty.slice(t, t + 12)))
          .isEqualTo(steady.diagnose(faulty.slice(t, t + 12)));
    }
    assertThat(steady.diagnose(faulty.slice(480, 492)).verdicts().get(2).status())
        .isEqualTo(Status.FAULTY);
  }
}
