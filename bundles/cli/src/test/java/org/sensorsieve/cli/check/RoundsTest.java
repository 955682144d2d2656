package org.sensorsieve.cli.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.cli.archive.FileLedger;
import org.sensorsieve.cli.archive.RecordingHistory;
import org.sensorsieve.cli.archive.Standing;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.CheckRun;
import org.sensorsieve.cli.history.Chronicle;
import org.sensorsieve.cli.history.SensorResult;
import org.sensorsieve.cli.history.StateFile;
import org.sensorsieve.cli.output.CheckJson;
import org.sensorsieve.cli.output.CheckTable;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.Model;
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
  private final List<String> calls = new ArrayList<>();
  private final List<Replacement> replacements = new ArrayList<>();
  private Chronicle history = new Chronicle();
  private Assurance assurance = Assurance.PENDING;
  private int onDelay;

  /**
   * One letter a window: ok, suspect, faulty, held though sound, unknown, model no longer fits, or
   * that and yet ok (k).
   */
  private final class Script implements Pipeline {
    private final String letters;

    Script(String letters) {
      this.letters = letters;
    }

    @Override
    public Diagnosis diagnose(Window window) {
      char letter = letters.charAt(lengths.size());
      lengths.add(window.length());
      Status status =
          switch (letter) {
            case 'o', 'k' -> Status.OK;
            case 's' -> Status.SUSPECT;
            case 'f', 'h' -> Status.FAULTY;
            default -> Status.UNKNOWN;
          };
      boolean wrong = status == Status.SUSPECT || status == Status.FAULTY;
      Optional<Fault> fault =
          Optional.of(new Fault(FaultKind.GAIN, 0.5, window.start())).filter(f -> wrong);
      String sensor = MODEL.sensors().get(0);
      Verdict held =
          new Verdict(sensor, status, wrong ? 0.99 : 0.01, fault, "Reason " + letter + ".");
      return new Diagnosis(
          window.start(),
          window.time(window.length()),
          List.of(held),
          List.of(
              wrong
                  ? new Verdict(
                      sensor, letter == 'h' ? Status.OK : Status.FAULTY, 0.99, fault, held.reason())
                  : held),
          List.of(assurance),
          List.of(),
          letter == 'm' || letter == 'k' ? Optional.of("The modes moved.") : Optional.empty(),
          new Structure(
              List.of(new Structure.Mode(0, 2, 2.1)), 0.05, 0.15, Optional.of("It is frosty.")),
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
    public void exclude(Set<Integer> outOfService, Set<Integer> absent) {}

    @Override
    public void temperature(double degrees) {
      calls.add(degrees + " degrees");
    }

    @Override
    public void rebaseline(int sensor) {
      calls.add("rebaseline");
    }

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

  private CheckResult check(String script, int samples, Instant start) {
    Recording recording =
        Recording.of("r", MODEL.sensors(), Window.adopt(start, 10, new double[1][samples]));
    CheckResult result = new CheckResult(MODEL, history, 0.05);
    Script pipeline = new Script(script);
    IntFunction<Pipeline> pipelines =
        windows -> {
          onDelay = windows;
          return pipeline;
        };
    try (Rounds rounds = new Rounds(pipelines, 2, replacements, result)) {
      Windowing.read(recording, MODEL, cut -> rounds.accept(new RecordingHistory.Piece(cut, 21)));
      rounds.finish(Optional.of(start.plusSeconds(samples / 10)));
    }
    result.finish(new RecordingHistory.Coverage("r", 1, 0, List.of(), 0, FileLedger.EMPTY));
    return result;
  }

  private CheckResult check(String script) {
    return check(script, 100 * script.length(), Instant.EPOCH);
  }

  private static JsonObject json(CheckResult result) throws IOException {
    StringWriter text = new StringWriter();
    CheckJson.print(new CheckRun(List.of(result), List.of(), false), new PrintWriter(text));
    return JsonParser.parseString(text.toString()).getAsJsonObject();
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
    "mmm,UNKNOWN",
    "okk,OK"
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
    CheckResult result = check("omm");
    assertThat(table(result))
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

  private static String table(CheckResult result) {
    StringWriter table = new StringWriter();
    CheckTable.print(new CheckRun(List.of(result), List.of(), false), new PrintWriter(table));
    return table.toString();
  }

  private static JsonObject sensor(CheckResult result) throws IOException {
    return json(result).getAsJsonArray("sensors").get(0).getAsJsonObject();
  }

  @Test
  void anOkSaysWhatItRulesOutAndAFaultySensorRulesOutNothing() throws IOException {
    assurance =
        new Assurance(
            true,
            Optional.of(new Measure(0.9, 0.01)),
            Optional.of(new Measure(0.002, 0.0005)),
            Map.of(FaultKind.GAIN, 0.12),
            20);
    CheckResult ok = check("oo");
    assertThat(table(ok))
        .contains("0.900 ±0.010", "2.00 ±0.50", "Rules out gain 12%.")
        .doesNotContain("Recalibrate");
    assertThat(sensor(ok).toString())
        .contains(
            "\"witnessed\":true,\"gain\":{\"value\":0.9,\"margin\":0.01}",
            "\"advice\":\"watch\",\"ruledOut\":{\"gain\":0.12}");
    assertThat(
            sensor(check("oofo", 200, Instant.ofEpochSecond(20)))
                .getAsJsonObject("ruledOut")
                .size())
        .isZero();
  }

  @Test
  void aSensorWithoutWitnessesIsOkAndSaidToBeOnlyScreened() throws IOException {
    assurance = Assurance.SCREENED;
    CheckResult result = check("oo");
    assertThat(table(result)).contains("Only screened", "1 ok (1 only screened).");
    assertThat(sensor(result).toString())
        .contains("\"status\":\"ok\"", "\"witnessed\":false,\"gain\":null");
  }

  @Test
  void theWeatherAndTheModesAreInTheTableAndTheJson() throws IOException {
    CheckResult result = check("oo");
    assertThat(table(result)).contains("It is frosty.", "2.1 Hz (+5.0%)");
    assertThat(json(result).get("structure").toString())
        .contains("\"note\":\"It is frosty.\"", "\"frequency\":2.1");
  }

  @Test
  void aSpanRunsOverUnknownWindowsAndEndsWhereOnlyTheHoldKeptItsFlagUp() {
    assertThat(check("sfufhof").sensors().get(0).flagged())
        .extracting(span -> span.from().getEpochSecond() + "-" + span.to().getEpochSecond())
        .containsExactly("10-40", "60-70");
  }

  @Test
  void aReplacementActsOnceOnTheFirstWindowAfterItAndTheOldFaultStaysInTheSpans() {
    replacements.add(
        Replacement.parse(MODEL.sensors().get(0) + "@15", MODEL.sensors(), ZoneOffset.UTC));
    SensorResult sensor = check("ffuo").sensors().get(0);
    assertThat(calls)
        .containsExactly(
            "21.0 degrees", "21.0 degrees", "rebaseline", "21.0 degrees", "21.0 degrees");
    assertThat(sensor.verdict().status()).isEqualTo(Status.OK);
    assertThat(sensor.flagged()).hasSize(1);
    assertThatThrownBy(() -> check("o", 100, Instant.parse("2024-03-14T10:00:00Z")))
        .hasMessageContaining("The data has dates");
  }

  @Test
  void aStoredFlagStandsWithoutNewDataAndItsSpanGoesOnWithIt(@TempDir Path folder)
      throws IOException {
    assurance =
        new Assurance(true, Optional.of(new Measure(0.5, 0.25)), Optional.empty(), Map.of(), 20);
    check("of");
    Path file = folder.resolve("state");
    Memory memory = new Memory(new byte[] {1, 2});
    StateFile.write(
        List.of(
            new StateFile(
                new FileLedger(List.of(), Optional.of(Instant.ofEpochSecond(20)), Standing.NONE),
                history,
                Optional.of(memory))),
        file);
    StateFile stored = StateFile.read(file, MODEL).get(0);
    assertThat(stored.memory()).contains(memory);
    history = stored.history();
    SensorResult idle = new CheckResult(MODEL, history, 0.05).sensors().get(0);
    assertThat(idle.verdict().fault())
        .contains(new Fault(FaultKind.GAIN, 0.5, Instant.ofEpochSecond(10)));
    assertThat(idle.assurance().flatMap(Assurance::gain)).isEqualTo(assurance.gain());
    SensorResult later = check("off", 100, Instant.ofEpochSecond(500)).sensors().get(0);
    assertThat(later.verdict().fault().orElseThrow().onset()).isEqualTo(Instant.ofEpochSecond(10));
    assertThat(later.flagged()).hasSize(1);
  }

  @Test
  void aFailureOfThePipelineReachesTheCaller() {
    assertThatThrownBy(() -> check("o", 500, Instant.EPOCH))
        .hasCauseInstanceOf(IndexOutOfBoundsException.class);
  }
}
