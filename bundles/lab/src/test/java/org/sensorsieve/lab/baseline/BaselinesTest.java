package org.sensorsieve.lab.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.evaluate.Evaluation;
import org.sensorsieve.lab.evaluate.Score;
import org.sensorsieve.lab.evaluate.TrialResult;

class BaselinesTest {
  private static final int SENSORS = 9;

  private static Evaluation evaluation;

  @BeforeAll
  static void train() {
    evaluation =
        Evaluation.train(
            Services.load(Engine.class),
            Bridge.builder().sensors(SENSORS).traffic(0).build().recording(100, 1),
            new TrainingOptions(OptionalInt.of(40), Optional.empty(), Runnable::run),
            Progress.NONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kobayashi", "da", "all-sensors", "hwang"})
  void aNoisySensorIsFlaggedAloneAndAHealthyWindowPasses(String name) {
    List<TrialResult> runs =
        IntStream.range(0, 6).mapToObj(run -> judge(name, Math.min(run, 1), run, 64)).toList();

    Score score = Score.of(runs);
    assertThat(score.detection().count()).isGreaterThanOrEqualTo(4);
    assertThat(score.falseAlarms().count()).isLessThanOrEqualTo(1);
    assertThat(runs.get(0).diagnosis().verdicts())
        .allMatch(verdict -> verdict.status() == Status.OK);
  }

  @Test
  void allSensorsSpendsOneTestAndOneMoreForEachFault() {
    assertThat(judge("all-sensors", 2, 1, 64).diagnosis().tests()).hasSize(3);
  }

  @Test
  void aBankSpendsOneTestForEachSensorAndSaysSoIfItMayNot() {
    assertThat(judge("kobayashi", 1, 1, 64).diagnosis().tests()).hasSize(SENSORS);
    assertThatThrownBy(() -> judge("kobayashi", 1, 1, 5))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("each of the 9 sensors");
  }

  @Test
  void theEnergyIsTheQuadraticFormOfTheInverseCovariance() {
    Energy energy = new Energy(new Matrix(2, 2, new double[] {2, 1, 1, 3}), 0, new double[0][], 0);

    energy.step(0, new double[0], new double[] {1, -2});

    // The inverse is [3 -1; -1 2] / 5.
    assertThat(energy.sum()).isCloseTo((3 + 4 + 8) / 5.0, within(1e-12));
  }

  @Test
  void theLimitIsStudentsQuantileAsTabulated() {
    assertThat(BankLimits.student(0.001, 10)).isCloseTo(4.144, within(0.03));
    assertThat(BankLimits.student(0.025, 30)).isCloseTo(2.042, within(0.01));
  }

  private static TrialResult judge(String name, int faulty, long seed, int tests) {
    return evaluation.judge(
        evaluation.draw(FaultKind.NOISE, faulty, seed),
        Services.strategy(name),
        PipelineOptions.defaults().withTests(tests, false));
  }
}
