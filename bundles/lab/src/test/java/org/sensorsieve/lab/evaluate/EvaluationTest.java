package org.sensorsieve.lab.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.lab.baseline.HwangStrategy;
import org.sensorsieve.lab.fault.SizedFault;

/** Checks the bookkeeping with an engine whose answers are known. */
class EvaluationTest {
  private static final List<String> RECORDED = List.of("dead", "a", "b", "c", "d");
  private static final Strategy UNUSED = new HwangStrategy();

  private final List<Window> trained = new ArrayList<>();

  /** Leaves out "dead"; flags missing data, as stuck on "b" and never on "c"; always blames "d". */
  private final class Scripted implements Engine, Engine.Prepared, Pipeline {
    @Override
    public ModelKind kind() {
      return ModelKind.VIBRATION;
    }

    @Override
    public Model extend(
        Model model,
        List<Recording> recordings,
        Optional<Memory> memory,
        TrainingOptions options,
        Progress progress) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Model train(List<Recording> recordings, TrainingOptions options, Progress progress) {
      recordings.get(0).read(700, trained::add);
      return new Model(
          RECORDED.subList(1, 5),
          List.of(),
          10,
          64,
          List.of(),
          new TrainingReport(0, List.of(), List.of(), List.of(), List.of()));
    }

    @Override
    public Diagnosis diagnose(Window window) {
      List<Verdict> verdicts = new ArrayList<>();
      for (int s = 0; s < 4; s++) {
        boolean flagged = s == 3 || (s < 2 && Double.isNaN(window.value(s, 0)));
        Fault fault = new Fault(s == 1 ? FaultKind.STUCK : FaultKind.DROPOUT, 1, window.start());
        verdicts.add(
            new Verdict(
                RECORDED.get(s + 1),
                flagged ? Status.FAULTY : Status.OK,
                0,
                Optional.of(fault),
                ""));
      }
      return new Diagnosis(
          window.start(),
          window.start(),
          verdicts,
          verdicts,
          IntStream.range(0, 4).mapToObj(s -> measured(window.value(s, 0) / 3)).toList(),
          List.of(),
          Optional.empty(),
          Structure.UNMEASURED,
          List.of());
    }

    /** The gain of the square wave, stated 0.02 too high. */
    private Assurance measured(double gain) {
      return new Assurance(
          true, Optional.of(new Measure(gain + 0.02, 0.03 * gain)), Optional.empty(), Map.of(), 1);
    }

    @Override
    public Map<Integer, Estimate> estimate(Window window, Set<Integer> sensors) {
      Window zeros = Window.adopt(window.start(), 10, new double[1][window.length()]);
      return sensors.stream().collect(Collectors.toMap(s -> s, s -> new Estimate(zeros, 0)));
    }

    @Override
    public Prepared prepare(Model model) {
      return this;
    }

    @Override
    public Pipeline open(Strategy strategy, PipelineOptions options) {
      return this;
    }

    @Override
    public Diagnosis diagnose(Stretches stretches) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void exclude(Set<Integer> outOfService, Set<Integer> absent) {}

    @Override
    public void temperature(double degrees) {}

    @Override
    public void rebaseline(int sensor) {}

    @Override
    public Memory memory() {
      return new Memory(new byte[0]);
    }

    @Override
    public void recall(Memory memory) {}

    @Override
    public void restore(List<Verdict> verdicts) {}
  }

  private InTurn inTurn(Recording... records) {
    Scripted engine = new Scripted();
    Model model = engine.train(List.of(records), TrainingOptions.defaults(), Progress.NONE);
    return new InTurn(model, engine, List.of(records), UNUSED, PipelineOptions.defaults());
  }

  private Evaluation evaluation(int samples) {
    return Evaluation.train(
        new Scripted(), square(samples), TrainingOptions.defaults(), Progress.NONE);
  }

  private static Recording square(int samples) {
    double[][] channels = new double[5][samples];
    for (double[] channel : channels) {
      Arrays.setAll(channel, t -> t % 2 == 0 ? 3 : -3);
    }
    return Recording.of("r.csv", RECORDED, Window.adopt(Instant.EPOCH, 10, channels));
  }

  @Test
  void trainingSeesTheFirstHalfAndRunsTheSecond() {
    Trial trial = evaluation(2000).draw(FaultKind.GAIN, 2, 1);
    assertThat(trained).extracting(Window::length).containsExactly(700, 300);
    assertThat(trial.window().start()).isEqualTo(Instant.ofEpochSecond(100));
    assertThat(trial.window().length()).isEqualTo(1000);
    assertThat(trial.faults()).hasSize(2);
  }

  @Test
  void aLongHalfIsCutToStretchesThatDifferByRun() {
    Evaluation evaluation = evaluation(100_000);
    Window one = evaluation.draw(FaultKind.GAIN, 0, 1).window();
    assertThat(one.length()).isEqualTo(20_000);
    assertThat(one.start())
        .isAfterOrEqualTo(Instant.ofEpochSecond(5000))
        .isNotEqualTo(evaluation.draw(FaultKind.GAIN, 0, 2).window().start());
  }

  @Test
  void missesFalseFlagsKindsAndErrorsAreCounted() {
    Score score =
        evaluation(2000).score(FaultKind.DROPOUT, UNUSED, PipelineOptions.defaults(), 600, 1);
    assertThat(score.detection().total()).isBetween(540L, 660L);
    assertThat(score.detection().total() + score.falseAlarms().total()).isEqualTo(2400);
    assertThat(score.detection().share()).isCloseTo(0.75, within(0.05));
    assertThat(score.falseAlarms().share()).isCloseTo(0.25, within(0.02));
    assertThat(score.kindRight().share()).isCloseTo(2.0 / 3, within(0.06));
    assertThat(score.missed()).containsOnlyKeys("c");
    assertThat(score.blamed()).containsOnlyKeys("d");
    assertThat(score.estimateError()).isCloseTo(1, within(1e-9));
  }

  @Test
  void theReportGivesTheCleanHalfAndNullWhereNothingWasCounted() {
    Evaluation evaluation = evaluation(2000);
    TrialResult healthy =
        evaluation.judge(evaluation.draw(FaultKind.GAIN, 0, 1), UNUSED, PipelineOptions.defaults());
    EvaluationReport report =
        new EvaluationReport(
            "x",
            4,
            1000,
            14,
            Map.of(FaultKind.GAIN, Score.of(List.of(healthy))),
            evaluation.cleanHalf(UNUSED, PipelineOptions.defaults()));
    StringWriter table = new StringWriter();
    report.printTable(new PrintWriter(table));
    assertThat(table.toString())
        .contains("25.00 (4.56-69.94)", "4 windows with the ordinary hold: flagged d.");
    StringWriter json = new StringWriter();
    report.printJson(new PrintWriter(json));
    JsonObject gain =
        JsonParser.parseString(json.toString())
            .getAsJsonObject()
            .getAsJsonArray("faults")
            .get(0)
            .getAsJsonObject();
    assertThat(gain.getAsJsonObject("detection").get("rate").isJsonNull()).isTrue();
    assertThat(gain.getAsJsonObject("falseAlarms").get("rate").getAsDouble()).isEqualTo(0.25);
  }

  @Test
  void eachSensorInTurnGivesTheDelayTheMissesAndTheFalseFlags() {
    Turns turns =
        inTurn(square(512), square(512))
            .each(SizedFault.standard(FaultKind.DROPOUT), new InTurn.Plan(60, 10, false, 1));
    assertThat(turns.found()).isEqualTo(new Rate(3, 4));
    assertThat(turns.missed()).containsOnlyKeys("c");
    assertThat(turns.longestDelay())
        .as("to the end of the fourth window")
        .isCloseTo(102.4 - 60, within(1e-9));
    assertThat(turns.foundWithin(20).count()).isEqualTo(1);
    assertThat(turns.named()).isEqualTo(Map.of("dropout", 2, "stuck", 1));
    assertThat(turns.blamed()).as("also before its own fault began").isEqualTo(Map.of("d", 4));
  }

  @Test
  void intervalsAreHeldAgainstTheInjectedGainAtTheEndOfAllRecords() {
    InTurn trial = inTurn(square(512), square(512));
    Turns slight = trial.each(SizedFault.parse("gain:0.9"), InTurn.Plan.THROUGHOUT);
    assertThat(slight.largestGainError()).isCloseTo(0.02, within(1e-9));
    assertThat(slight.faultyIntervals()).isEqualTo(new Rate(4, 4));
    assertThat(slight.healthyIntervals()).isEqualTo(new Rate(12, 12));
    assertThat(trial.each(SizedFault.parse("gain:0.5"), InTurn.Plan.THROUGHOUT).faultyIntervals())
        .isEqualTo(new Rate(0, 4));
    assertThat(
            trial
                .each(SizedFault.parse("creep:-0.001/s"), InTurn.Plan.THROUGHOUT)
                .largestGainError())
        .isCloseTo(0.02, within(1e-6));
  }

  @Test
  void theReportOfTurnsCountsWithinEachDelayAndNamesTheUntouchedFlags() {
    InTurn trial = inTurn(square(1024));
    SizedFault fault = SizedFault.standard(FaultKind.DROPOUT);
    InTurnReport report =
        new InTurnReport(
            "x",
            4,
            ModelKind.VIBRATION,
            1,
            List.of(10.0, 30.0),
            Map.of(fault, trial.each(fault, InTurn.Plan.THROUGHOUT)),
            List.of(trial.untouched()));
    StringWriter text = new StringWriter();
    report.printTable(new PrintWriter(text));
    report.printJson(new PrintWriter(text));
    assertThat(text.toString())
        .contains("3 of 4", "0 within 10 s, 3 within 30 s", "Untouched r.csv, 4 windows: flagged d")
        .contains("\"within\":{\"10\":0,\"30\":3}", "\"sensor\":\"c\",\"delay\":null");
  }

  @Test
  void aHalfThatIsTooShortIsRefusedWithBothLengths() {
    assertThatThrownBy(() -> evaluation(200))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("second half of r.csv has 100 samples, but a diagnosis needs 128");
  }

  @ParameterizedTest
  @CsvSource({"0, 10", "3, 10", "81, 263", "10, 10"})
  void atEachEndOfTheIntervalTheScoreTestIsJustSignificant(int count, int total) {
    Rate rate = new Rate(count, total);
    assertThat(rate.high() - rate.low()).isPositive();
    for (double p : new double[] {rate.low(), rate.high()}) {
      assertThat(Math.abs(rate.share() - p))
          .isCloseTo(1.96 * Math.sqrt(p * (1 - p) / total), within(1e-4));
    }
  }
}
