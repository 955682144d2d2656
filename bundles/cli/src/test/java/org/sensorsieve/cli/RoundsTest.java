package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.TrainingReport;

/** From windows to the result of a file, with a pipeline that follows a script. */
class RoundsTest {
  private static final Model MODEL =
      new Model(
          List.of("a\u001b[31m"),
          List.of(1.0),
          10,
          25,
          List.of(),
          new TrainingReport(0, List.of(), List.of(), List.of(), List.of()));

  private final List<Integer> lengths = new ArrayList<>();
  private int onDelay;

  /** One letter a window: ok, suspect, faulty, unknown, or model no longer fits. */
  private final class Script implements Engine.Prepared, Pipeline {
    private final String letters;

    Script(String letters) {
      this.letters = letters;
    }

    @Override
    public Pipeline open(Strategy strategy, PipelineOptions options) {
      onDelay = options.onDelay();
      return this;
    }

    @Override
    public Diagnosis diagnose(Window window) {
      char letter = letters.charAt(lengths.size());
      lengths.add(window.length());
      Status status = Status.values()[Math.min(3, "osfum".indexOf(letter))];
      boolean wrong = letter == 's' || letter == 'f';
      Optional<Fault> fault =
          Optional.of(new Fault(FaultKind.GAIN, 0.5, window.start())).filter(f -> wrong);
      String sensor = MODEL.sensors().get(0);
      Verdict held =
          new Verdict(sensor, status, wrong ? 0.99 : 0.01, fault, "Reason " + letter + ".");
      return new Diagnosis(
          window.start(),
          window.time(window.length()),
          List.of(held),
          List.of(wrong ? new Verdict(sensor, Status.FAULTY, 0.99, fault, held.reason()) : held),
          List.of(Assurance.PENDING),
          List.of(),
          letter == 'm' ? Optional.of("The modes moved.") : Optional.empty(),
          Structure.UNMEASURED,
          letter == 'f'
              ? List.of(
                  new Diagnosis.CommonFault(Instant.EPOCH, List.of("a", "b" + lengths.size())))
              : List.of());
    }

    @Override
    public Diagnosis diagnose(Stretches stretches) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Filter filter(StateSpace system, int... channels) {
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

    @Override
    public Map<Integer, Estimate> estimate(Window window, Set<Integer> sensors) {
      return Map.of();
    }
  }

  private FileResult check(String script, int samples, Instant start) {
    Recording recording =
        Recording.of("r", MODEL.sensors(), Window.adopt(start, 10, new double[1][samples]));
    ModelInput input = ModelInput.of(recording, MODEL, false, new PrintWriter(Writer.nullWriter()));
    FileResult result = new FileResult("r", MODEL, Set.of());
    new Rounds(input, new Script(script), Services.strategy("joint"), PipelineOptions.defaults())
        .run((window, diagnosis, pipeline) -> result.add(window, diagnosis));
    return result;
  }

  private FileResult check(String script) {
    return check(script, 100 * script.length(), Instant.EPOCH);
  }

  private static JsonObject json(FileResult result) throws IOException {
    StringWriter text = new StringWriter();
    CheckJson.print(result, new PrintWriter(text));
    return new Run(0, text.toString(), "").json();
  }

  @ParameterizedTest
  @CsvSource({
    "ooo,OK",
    "oso,OK",
    "ouo,OK",
    "oou,UNKNOWN",
    "oos,SUSPECT",
    "sfooo,FAULTY",
    "sfu,FAULTY",
    "uuu,UNKNOWN",
    "usu,UNKNOWN",
    "mmm,UNKNOWN"
  })
  void theStatusOfAFileFollowsFromItsWindows(String script, Status status) {
    assertThat(check(script).sensors().get(0).verdict().status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"50,50,1", "149,149,1", "150,100 50,2", "249,100 149,2", "300,100 100 100,2"})
  void everySampleIsJudgedAndAShortFileCanStillRaiseAFlag(int samples, String windows, int delay) {
    check("ooo", samples, Instant.EPOCH);
    assertThat(lengths.stream().map(String::valueOf)).containsExactly(windows.split(" "));
    assertThat(onDelay).isEqualTo(delay);
  }

  @Test
  void aModelThatNoLongerFitsIsOnEveryOutput() throws IOException {
    FileResult result = check("omm");
    StringWriter table = new StringWriter();
    CheckTable.print(result, new PrintWriter(table));
    assertThat(table.toString())
        .contains("MODEL NO LONGER FITS from 10 s. The modes moved.", "1 of 3 windows")
        .doesNotContain("\u001b");
    assertThat(result.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("no longer fits"),
            second -> assertThat(second).isEqualTo("1 sensor could not be judged."));
    assertThat(json(result).get("modelFits").getAsBoolean()).isFalse();
  }

  @Test
  void anEventThatLastsIsReportedOnceWithAllItsSensors() {
    assertThat(check("sff").events())
        .singleElement()
        .extracting(Diagnosis.CommonFault::sensors)
        .isEqualTo(List.of("a", "b2", "b3"));
  }

  @Test
  void aFileWithDatesHasItsOnsetBothWays() throws IOException {
    JsonObject sensor =
        json(check("of", 200, Instant.parse("2024-03-14T10:00:00Z")))
            .getAsJsonArray("sensors")
            .get(0)
            .getAsJsonObject();
    assertThat(sensor.get("onset").getAsDouble()).isEqualTo(10);
    assertThat(sensor.get("onsetTime").getAsString()).isEqualTo("2024-03-14T10:00:10Z");
  }

  @Test
  void aFailureOfThePipelineReachesTheCaller() {
    assertThatThrownBy(() -> check("o", 500, Instant.EPOCH))
        .hasCauseInstanceOf(IndexOutOfBoundsException.class);
  }
}
