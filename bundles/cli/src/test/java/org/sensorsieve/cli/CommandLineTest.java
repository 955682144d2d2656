package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.cli.Beam.NAMES;
import static org.sensorsieve.cli.Beam.ROWS;
import static org.sensorsieve.cli.Run.sieve;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Resampler;
import org.sensorsieve.core.signal.Samples;

/** train and check with the real engine, on a simulated beam with three modes and six sensors. */
class CommandLineTest {
  private static final int NOISY = 2;
  private static final Instant NOON = Instant.parse("2024-03-14T12:00:00Z");

  @TempDir static Path folder;
  private static Path healthy;
  private static Path faulty;
  private static Path model;
  private static Window truth;
  private static Run training;

  @BeforeAll
  static void train() throws IOException {
    model = folder.resolve("beam.model");
    training = Beam.train(folder);
    truth = Beam.motion(3, ROWS, 1);
    healthy = write("healthy.csv", truth);
    Random random = new Random(4);
    double[] noisy = truth.channel(NOISY);
    Arrays.setAll(noisy, i -> noisy[i] + (i < ROWS / 2 ? 0 : 5 * random.nextGaussian()));
    faulty = write("faulty.csv", truth.with(NOISY, noisy));
  }

  private static Path write(String name, Window window) throws IOException {
    return write(name, NAMES, window);
  }

  private static Path write(String name, List<String> names, Window window) throws IOException {
    return Beam.write(folder.resolve(name), names, window);
  }

  private static Run check(Path file, Object... more) {
    return sieve(
        Stream.concat(Stream.of("check", file, "--model", model), Stream.of(more)).toArray());
  }

  @Test
  void trainingPrintsTheModesAndEachSensorsCoverage() {
    assertThat(training.status()).as(training.err()).isZero();
    assertThat(training.out())
        .contains("6 sensors at 100 Hz", "Damping", "Drift")
        .containsPattern("(?m)^(6\\.9|7\\.0|7 ).*Hz")
        .containsPattern("(?m)^a6 +9\\d");
  }

  @Test
  void aHealthyFileExitsWithZero() {
    Run run = check(healthy);
    assertThat(run.out()).endsWith("6 ok." + System.lineSeparator());
    assertThat(run.status()).isZero();
  }

  @Test
  void aFaultySensorExitsWithOneAndIsDescribed() {
    Run run = check(faulty, "--json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.names("faulty")).containsExactly("=1+1");
    JsonObject sensor = run.sensors("faulty").get(0);
    assertThat(sensor.get("kind").getAsString()).isEqualTo("noise");
    assertThat(sensor.get("onset").getAsDouble()).isCloseTo(60, within(6.0));
    assertThat(sensor.get("probability").getAsDouble()).isGreaterThan(0.9);
    assertThat(run.json().get("tests").getAsInt())
        .isGreaterThanOrEqualTo(run.json().get("windows").getAsInt());
    assertThat(check(faulty, "--json").out()).isEqualTo(run.out());
  }

  @Test
  void columnOrderAndLetterCaseChangeNothing() throws IOException {
    Path shuffled =
        write(
            "shuffled.csv",
            List.of("A6", "A5", "A4", "=1+1", "A2", "A1"),
            truth.select(5, 4, 3, 2, 1, 0));
    assertThat(check(shuffled, "--json").out()).isEqualTo(check(healthy, "--json").out());
  }

  @Test
  void theRepairedFileIsCloseToTheTruthAndCanBeCheckedAgain() throws IOException {
    Path repaired = folder.resolve("repaired.csv");
    check(faulty, "--repaired", repaired);
    List<String> lines = Files.readAllLines(repaired);
    assertThat(lines).hasSize(ROWS + 1);
    assertThat(lines.get(0)).isEqualTo("time,a1,a2,'=1+1,a4,a5,a6,'=1+1 uncertainty");
    assertThat(lines.get(ROWS / 4)).endsWith(",");
    double squares = 0;
    double claimed = 0;
    for (int i = ROWS * 2 / 3; i < ROWS; i++) {
      String[] cells = lines.get(i + 1).split(",", -1);
      squares += Math.pow(Double.parseDouble(cells[1 + NOISY]) - truth.value(NOISY, i), 2);
      claimed += Math.pow(Double.parseDouble(cells[7]), 2);
    }
    assertThat(Math.sqrt(squares / (ROWS / 3.0))).isLessThan(0.5);
    assertThat(Math.sqrt(squares / claimed)).isBetween(0.5, 2.0);
    assertThat(check(repaired, "--json").names("unknown")).isEmpty();
  }

  @Test
  void theReportHoldsTheVerdict() throws IOException {
    Path report = folder.resolve("report.html");
    String evidence =
        check(faulty, "--report", report, "--json")
            .sensors("faulty")
            .get(0)
            .get("evidence")
            .getAsString();
    assertThat(Files.readString(report)).contains("faulty.csv", evidence);
  }

  @Test
  void aFasterFileIsResampledAndASlowerOneRefused() throws IOException {
    Window fast = new Resampler(6, 100, 250).push(truth);
    Path slowModel = folder.resolve("slow.model");
    Path fastFile = write("fast.csv", fast);
    sieve("train", folder.resolve("first.csv"), fastFile, "--out", slowModel)
        .assertRefused("250 Hz", "--resample 100");
    assertThat(
            sieve(
                    "train",
                    folder.resolve("first.csv"),
                    fastFile,
                    "--out",
                    slowModel,
                    "--resample",
                    62.5,
                    "--order",
                    10)
                .out())
        .contains("62.5 Hz", "Order 10");
    Run run = sieve("check", faulty, "--model", slowModel, "--json");
    assertThat(run.err()).contains("resampled");
    assertThat(run.names("faulty")).containsExactly("=1+1");
    check(write("slow.csv", new Resampler(6, 100, 50).push(truth)))
        .assertRefused("50 Hz", "slower", "--resample 50");
    sieve("train", healthy, "--out", slowModel, "--resample", 200).assertRefused("only 100 Hz");
  }

  @Test
  void aMissingSensorIsUnknownAndTheOthersAreJudged() throws IOException {
    Path five = write("five.csv", NAMES.subList(0, 5), truth.select(0, 1, 2, 3, 4));
    assertThat(check(five, "--sensors", "*").err()).doesNotContain("lacks");
    Run run = check(five, "--json");
    assertThat(run.err()).contains("lacks 1 sensor", "a6");
    assertThat(run.names("unknown")).containsExactly("a6");
    assertThat(run.sensors("unknown").get(0).get("probability").isJsonNull()).isTrue();
    assertThat(run.names("ok")).hasSize(5);
  }

  @Test
  void tooLittleDataIsRefused() throws IOException {
    check(write("brief.csv", truth.slice(0, 40))).assertRefused("too little data", "40 samples");
    sieve("train", folder.resolve("brief.csv"), "--out", folder.resolve("none.model"))
        .assertRefused("40");
    assertThat(folder.resolve("none.model")).doesNotExist();
  }

  @Test
  void noInputIsEverOverwritten() throws IOException {
    String before = Files.readString(faulty);
    check(faulty, "--repaired", folder.resolve(".").resolve("faulty.csv"))
        .assertRefused("would overwrite");
    check(faulty, "--report", model).assertRefused("would overwrite");
    sieve("train", "--out", faulty, healthy).assertRefused("named like a recording");
    assertThat(Files.readString(faulty)).isEqualTo(before);
  }

  @Test
  void badUsageGetsAMessageAndStatusTwo() {
    sieve().assertRefused("train", "check");
    sieve("chek").assertRefused("Did you mean", "check");
    sieve("check").assertRefused("FILE", "sieve check --help");
    check(folder.resolve("gone.csv")).assertRefused("gone.csv", "no such file");
    check(healthy, "--strategy", "best").assertRefused("joint");
    check(healthy, "--gain-tolerance", "5").assertRefused("0.05 for 5%");
    check(healthy, "--replaced", "a9").assertRefused("a9", "a1, a2");
    check(healthy, "--replaced", "a1@noon").assertRefused("2024-03-14T10:00");
    check(healthy, "--temperature", "T1").assertRefused("--temperature", "T1");
    sieve("train", healthy, "--extend", model, "--out", model).assertRefused("would overwrite");
    check(healthy, "--rate", "fast").assertRefused("--rate");
    check(healthy, "--false-alarm-rate", "2").assertRefused("--false-alarm-rate");
    check(healthy, "--repaired", folder.resolve("no/such.csv")).assertRefused("folder");
    sieve("check", healthy, "--model", healthy).assertRefused("healthy.csv");
    sieve("train", healthy, healthy, "--out", folder.resolve("twice.model")).assertRefused("twice");
  }

  /** Writes some of the minutes of a beam whose a2 reads half from the third on. */
  private static Path minutes(String name, int from, int to) {
    for (int minute = from; minute < to; minute++) {
      Window window = Beam.motion(10 + minute, 6000, 1).startingAt(NOON.plusSeconds(60L * minute));
      Window read = withGain(window, minute < 2 ? 1 : 0.5);
      Beam.write(folder.resolve(name).resolve((9 - minute) + ".csv"), NAMES, read);
    }
    return folder.resolve(name);
  }

  @Test
  void aFolderIsOneHistoryWithItsSpansAndItsSkippedFilesInEveryOutput() throws IOException {
    Path archive = minutes("archive", 0, 4);
    Files.writeString(archive.resolve("torn.csv"), "time,a1\n");
    Path spans = archive.resolve("spans.csv");
    Path report = archive.resolve("report.html");
    assertThat(check(archive, "--spans", spans, "--report", report).out())
        .contains("4 files: 240 s", "Skipped: ", "torn.csv");
    Run run = check(archive, "--spans", spans, "--report", report, "--json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json().getAsJsonArray("skipped"))
        .singleElement()
        .asString()
        .contains("torn.csv");
    assertThat(run.sensors("faulty").get(0).get("onset").getAsDouble())
        .isCloseTo(120, within(21.0));
    assertThat(Files.readAllLines(spans))
        .hasSize(2)
        .last()
        .asString()
        .matches(
            "a2,2024-03-14T12:0[12]:.*Z,2024-03-14T12:04:00Z,gain,0\\.[45]\\d*,factor,true,.*[78]\\.csv,[\\d.]+,.*6\\.csv,60,,");
    assertThat(Files.readString(report))
        .contains("torn.csv", "\"to\":" + NOON.plusSeconds(240).toEpochMilli());
    check(archive, "--spans", archive.resolve("9.csv")).assertRefused("would overwrite");
  }

  @Test
  void aNightlyJobReadsOnlyNewFilesAndGoesOnWithItsFlags() throws IOException {
    Path archive = minutes("nightly", 0, 3);
    Path state = archive.resolve("state.json");
    JsonObject first = check(archive, "--state", state, "--json").sensors("faulty").get(0);
    Run idle = check(archive, "--state", state, "--json");
    assertThat(idle.json().get("windows").getAsInt()).isZero();
    assertThat(idle.names("unknown")).hasSize(5);
    assertThat(idle.status()).isEqualTo(1);
    Run next = check(minutes("nightly", 3, 4), "--state", state, "--json");
    assertThat(next.json().get("filesKnown").getAsInt()).isEqualTo(3);
    assertThat(next.json().get("seconds").getAsDouble()).isEqualTo(60);
    assertThat(next.sensors("faulty"))
        .singleElement()
        .extracting(sensor -> sensor.get("onsetTime"))
        .isEqualTo(first.get("onsetTime"));

    String stored = Files.readString(state);
    Files.writeString(state, stored.replace("\"version\":1", "\"version\":2"));
    check(archive, "--state", state).assertRefused("format version 2", "Upgrade");
    Files.writeString(state, stored.substring(0, stored.length() / 2));
    check(archive, "--state", state).assertRefused("state.json is damaged");
    assertThat(Files.readString(state)).hasSize(stored.length() / 2);
  }

  @Test
  void aWrongGainIsDividedOutOfTheRepairedData() throws IOException {
    Path repaired = folder.resolve("corrected.csv");
    check(minutes("gain", 1, 4), "--repaired", repaired);
    List<String> lines = Files.readAllLines(repaired);
    double[] last = Beam.motion(13, 6000, 1).channel(1);
    double[] errors = new double[last.length];
    Arrays.setAll(
        errors, i -> Double.parseDouble(lines.get(12_001 + i).split(",", -1)[2]) - last[i]);
    assertThat(Samples.deviation(errors))
        .as("no virtual sensor knows its own noise of 0.17")
        .isLessThan(0.05);
    assertThat(Samples.mean(errors)).isCloseTo(0, within(0.05));
  }

  /** The beam with a2 reading so many times the truth. */
  private static Window withGain(Window window, double gain) {
    return window.with(1, Arrays.stream(window.channel(1)).map(x -> gain * x).toArray());
  }

  @Test
  void aReplacedSensorIsOkAfterOneOptionAndKeepsItsBaselineInTheState() throws IOException {
    Path state = folder.resolve("replaced.state");
    Path day = folder.resolve("day.csv");
    write("day.csv", withGain(Beam.motion(20, 6000, 1), -1.2));
    assertThat(check(day, "--state", state, "--json").names("faulty")).containsExactly("a2");
    write("day.csv", withGain(Beam.motion(21, 2 * ROWS, 1), -1.2));
    assertThat(check(day, "--state", state, "--replaced", "a2@60", "--json").names("ok"))
        .hasSize(6);
    write("day.csv", withGain(Beam.motion(22, 6000, 1), -0.6));
    Run later = check(day, "--state", state, "--replaced", "a2@60", "--json");
    assertThat(later.names("faulty")).containsExactly("a2");
    assertThat(later.sensors("faulty").get(0).get("size").getAsDouble())
        .isCloseTo(0.5, within(0.05));
  }

  @Test
  void aGainInsideTheToleranceIsMeasuredAndRaisesNoFlag() throws IOException {
    Path low = write("low.csv", withGain(truth, 0.85));
    Path table = folder.resolve("calibration.csv");
    assertThat(check(low, "--calibration", table).status()).isEqualTo(1);
    assertThat(Files.readAllLines(table).get(1)).startsWith("a2,recalibrate,faulty,true,0.8");
    assertThat(check(low, "--calibration", table, "--gain-tolerance", 0.2).status()).isZero();
    assertThat(Files.readAllLines(table).get(1)).startsWith("a2,watch,ok,true,0.8");
  }

  @Test
  void anExtendedModelKnowsTheNewConditionAndTheOldAndLeavesTheOldFile() throws IOException {
    byte[] before = Files.readAllBytes(model);
    Path changed = write("changed.csv", Beam.motion(31, 6000, 0.7));
    assertThat(check(changed, "--json").json().get("modelFits").getAsBoolean()).isFalse();
    Path wider = folder.resolve("wider.model");
    Run run =
        sieve(
            "train",
            write("accepted.csv", Beam.motion(30, ROWS, 0.7)),
            "--extend",
            model,
            "--out",
            wider);
    assertThat(run.status()).as(run.err()).isZero();
    for (Path file : List.of(changed, healthy)) {
      Run again = sieve("check", file, "--model", wider, "--json");
      assertThat(again.json().get("modelFits").getAsBoolean()).as(file.toString()).isTrue();
      assertThat(again.names("ok")).hasSize(6);
    }
    assertThat(model).hasBinaryContent(before);
  }

  @Test
  void trainingOnAFolderSkipsWhatIsOfNoUseAndLeavesTheTemperatureOut() throws IOException {
    Path days = folder.resolve("days");
    List<String> columns = Stream.concat(NAMES.stream(), Stream.of("Deck temp")).toList();
    for (int day = 0; day < 40; day++) {
      Beam.write(
          days.resolve(day + ".csv"),
          columns,
          Beam.motion(day, 600, 1).select(0, 1, 2, 3, 4, 5, 0));
    }
    Beam.write(days.resolve("partial.csv"), NAMES.subList(0, 2), truth.select(0, 1).slice(0, 600));
    Run run =
        sieve("train", days, "--temperature", "*temp", "--order", 6, "--out", days.resolve("m"));
    assertThat(run.err()).contains("32 recordings, spread evenly over all 40");
    assertThat(run.out())
        .contains("6 sensors at 100 Hz", "partial.csv lacks")
        .containsPattern("Deck temp +it tells the temperature");
  }

  @ParameterizedTest
  @ValueSource(strings = {"train", "check"})
  void helpListsTheOptionsForFiles(String verb) {
    Run run = sieve(verb, "--help");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("--sensors", "--rate", "--decimal");
  }
}
