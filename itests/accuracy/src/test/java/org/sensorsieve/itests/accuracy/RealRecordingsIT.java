package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.itests.accuracy.Trained.changed;
import static org.sensorsieve.itests.accuracy.Trained.faulty;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.cli.Main;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.itests.accuracy.Trained.Checked;
import org.sensorsieve.itests.support.Needs;
import org.sensorsieve.lab.evaluate.Evaluation;
import org.sensorsieve.lab.evaluate.Score;

/** The figures of docs/accuracy.md on measured data, all with default options. */
class RealRecordingsIT {
  private static final List<String> HAYWARD =
      List.of(
          "healthy-20220215",
          "train-20180104",
          "train-20211117",
          "train-20220207",
          "train-20220212");
  private static final int RUNS = 100;

  @TempDir Path folder;

  @Test
  void everyStrategyFlagsCh22AloneOnTheHaywardBridge() {
    String model = trainHayward();
    for (String strategy : List.of("cgt", "bgt", "kf-bgt", "joint")) {
      assertThat(flagged(1, hayward("faulty-20210426"), "--model", model, "--strategy", strategy))
          .as(strategy)
          .containsExactly("ch22");
      assertThat(flagged(0, hayward("healthy-20220215"), "--model", model, "--strategy", strategy))
          .as(strategy)
          .isEmpty();
    }
  }

  @Test
  void theSlowerFaultyRecordNeedsAModelAtItsRate() {
    String slow = Needs.data("hayward/faulty-20210629-100Hz.csv").toString();
    assertThat(flagged(1, slow, "--model", trainHayward("--resample", "100")))
        .containsExactly("ch22");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void noHaywardRecordIsFlaggedWhenLeftOutOfTraining(int out) {
    Checked checked = without(out).check(open(Path.of(hayward(HAYWARD.get(out)))));
    assertThat(checked.flags).isEmpty();
    assertThat(checked.statuses()).containsOnly(Status.OK);
  }

  @Test
  void deadSpikingAndNoisySensorsAreFlaggedAloneInAnEarthquake() {
    Trained trained = without(0);
    Window healthy = Trained.whole(open(Path.of(hayward(HAYWARD.get(0)))));
    for (int s = 0; s < healthy.sensors(); s++) {
      for (Window window :
          List.of(
              changed(healthy, s, v -> 0.002 * v),
              faulty(healthy, s, FaultKind.SPIKE),
              faulty(healthy, s, FaultKind.NOISE))) {
        assertThat(trained.check(window).flags).containsOnlyKeys(trained.model().sensors().get(s));
      }
    }
  }

  @Test
  void theFailingFibresOfAlmereAreFlaggedAndNothingBefore() {
    Trained trained = Trained.on(open(Needs.data("almere/20220414-1300.csv")));
    Window first = Trained.whole(open(Needs.data("almere/20220414-1310.csv")));
    assertThat(trained.check(first.slice(0, 450 * 20)).faultyBeforeHold).isZero();
    assertThat(trained.check(first).flags.values())
        .isNotEmpty()
        .allMatch(fault -> fault.onset().isAfter(first.time(450 * 20)));

    Checked second = trained.check(open(Needs.data("almere/20220414-1320.csv")));
    List<String> failing =
        trained.model().sensors().stream()
            .filter(name -> name.matches("B-S-0[3-7]|B-C-S-0[1-7]|W-S-\\d+|T-B-S|T-W-S-02"))
            .toList();
    assertThat(failing).hasSize(24);
    assertThat(second.flags.keySet()).containsExactlyInAnyOrderElementsOf(failing);
    assertThat(second.last.events()).anyMatch(event -> event.sensors().size() >= 20);
  }

  @Test
  void theSubframeMeetsItsTargetsWithFourteenTests() {
    Recording all = open(Needs.data("subframe/accelerations.csv"));
    Evaluation evaluation =
        evaluation(
            Recording.of(
                "subframe",
                all.sensors().subList(0, 18),
                Trained.whole(all).select(IntStream.range(0, 18).toArray())));
    for (FaultKind kind :
        List.of(
            FaultKind.SPIKE,
            FaultKind.NONLINEAR,
            FaultKind.DRIFT,
            FaultKind.NOISE,
            FaultKind.GAIN,
            FaultKind.FLIP)) {
      Score score = score(evaluation, kind, PipelineOptions.defaults().withTests(14, true));
      assertThat(score.mostTests()).isLessThanOrEqualTo(14);
      assertThat(score.detection().share()).as(kind.label()).isGreaterThanOrEqualTo(0.97);
      assertThat(score.falseAlarms().share()).as(kind.label()).isLessThanOrEqualTo(0.005);
      assertThat(score.kindRight().share()).as(kind.label()).isGreaterThanOrEqualTo(0.85);
      assertThat(score.estimateError()).as(kind.label()).isLessThanOrEqualTo(0.15);
    }
  }

  @Test
  void theTurbineTowerIsCleanAndItsFaultsAreFound() {
    Evaluation evaluation = evaluation(open(Needs.data("turbine-tower/20200409-2200.csv")));
    assertThat(
            evaluation
                .cleanHalf(
                    Services.strategy(PipelineOptions.DEFAULT_STRATEGY), PipelineOptions.defaults())
                .flagged())
        .isEmpty();
    // Gain and flip include runs in which two faulty twins agree against their healthy witnesses.
    Map.of(FaultKind.SPIKE, 1.0, FaultKind.DRIFT, 0.83, FaultKind.GAIN, 0.97, FaultKind.FLIP, 1.0)
        .forEach(
            (kind, least) -> {
              Score score = score(evaluation, kind, PipelineOptions.defaults());
              assertThat(score.detection().share()).as(kind.label()).isGreaterThanOrEqualTo(least);
              assertThat(score.falseAlarms().count()).as(kind.label()).isZero();
            });
  }

  private static Evaluation evaluation(Recording recording) {
    return Evaluation.train(
        Services.load(Engine.class), recording, TrainingOptions.defaults(), Progress.NONE);
  }

  private static Score score(Evaluation evaluation, FaultKind kind, PipelineOptions options) {
    return evaluation.score(
        kind, Services.strategy(PipelineOptions.DEFAULT_STRATEGY), options, RUNS, 1);
  }

  private static Trained without(int out) {
    return Trained.on(
        HAYWARD.stream()
            .filter(name -> !name.equals(HAYWARD.get(out)))
            .map(name -> open(Path.of(hayward(name))))
            .toArray(Recording[]::new));
  }

  private static Recording open(Path file) {
    return Services.load(RecordingReader.class).open(file, Map.of(), warning -> {});
  }

  private static String hayward(String name) {
    return Needs.data("hayward/" + name + "-200Hz.csv").toString();
  }

  private String trainHayward(String... options) {
    String model = folder.resolve("hayward.model").toString();
    sieve(
        0,
        Stream.of(
                Stream.of("train", "--out", model),
                HAYWARD.stream().skip(1).map(RealRecordingsIT::hayward),
                Stream.of(options))
            .flatMap(s -> s));
    return model;
  }

  private static List<String> flagged(int status, String... arguments) {
    JsonObject result =
        JsonParser.parseString(
                sieve(status, Stream.concat(Stream.of("check", "--json"), Stream.of(arguments))))
            .getAsJsonObject();
    return result.getAsJsonArray("sensors").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(sensor -> !sensor.get("status").getAsString().equals("ok"))
        .map(sensor -> sensor.get("name").getAsString())
        .toList();
  }

  private static String sieve(int status, Stream<String> arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(
            Main.run(new PrintWriter(out), new PrintWriter(err), arguments.toArray(String[]::new)))
        .as(err + " " + out)
        .isEqualTo(status);
    return out.toString();
  }
}
