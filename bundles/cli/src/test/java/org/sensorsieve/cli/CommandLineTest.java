package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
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

/** train and check with the real engine, on a simulated beam with three modes and six sensors. */
class CommandLineTest {
  private static final List<String> NAMES = List.of("a1", "a2", "=1+1", "a4", "a5", "a6");
  private static final int NOISY = 2;
  private static final int ROWS = 12_000;

  @TempDir static Path folder;
  private static Path healthy;
  private static Path faulty;
  private static Path model;
  private static Window truth;
  private static Run training;

  @BeforeAll
  static void train() throws IOException {
    model = folder.resolve("beam.model");
    training =
        sieve("train", write("first.csv", beam(1)), write("second.csv", beam(2)), "--out", model);
    truth = beam(3);
    healthy = write("healthy.csv", truth);
    Random random = new Random(4);
    double[] noisy = truth.channel(NOISY);
    Arrays.setAll(noisy, i -> noisy[i] + (i < ROWS / 2 ? 0 : 5 * random.nextGaussian()));
    faulty = write("faulty.csv", truth.with(NOISY, noisy));
  }

  private static Window beam(long seed) {
    Random random = new Random(seed);
    double[][] channels = new double[NAMES.size()][ROWS];
    for (int mode = 1; mode <= 3; mode++) {
      double now = 0;
      double before = 0;
      for (int i = -1000; i < ROWS; i++) {
        double next =
            2 * 0.98 * Math.cos(2 * Math.PI * 7 * mode / 100) * now
                - 0.98 * 0.98 * before
                + random.nextGaussian();
        before = now;
        now = next;
        for (int s = 0; s < channels.length && i >= 0; s++) {
          channels[s][i] +=
              now * Math.sin(Math.PI * mode * (s + 1) / 7) + 0.1 * random.nextGaussian();
        }
      }
    }
    return Window.adopt(Instant.EPOCH, 100, channels);
  }

  private static Path write(String name, Window window) throws IOException {
    return write(name, NAMES, window);
  }

  private static Path write(String name, List<String> names, Window window) throws IOException {
    StringBuilder text = new StringBuilder("time," + String.join(",", names));
    for (int i = 0; i < window.length(); i++) {
      text.append('\n').append(i / window.rate());
      for (int s = 0; s < window.sensors(); s++) {
        text.append(',').append((float) window.value(s, i));
      }
    }
    return Files.writeString(folder.resolve(name), text);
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
  void aMissingSensorIsRefusedUnlessTheOthersArePicked() throws IOException {
    Path five = write("five.csv", NAMES.subList(0, 5), truth.select(0, 1, 2, 3, 4));
    check(five).assertRefused("lacks 1 sensor", "a6", "--sensors");
    Run run = check(five, "--sensors", "*", "--json");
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
    sieve("check", healthy).assertRefused("--model", "sieve check --help");
    check(folder.resolve("gone.csv")).assertRefused("gone.csv", "no such file");
    check(healthy, "--strategy", "best").assertRefused("joint");
    check(healthy, "--rate", "fast").assertRefused("--rate");
    check(healthy, "--false-alarm-rate", "2").assertRefused("--false-alarm-rate");
    check(healthy, "--repaired", folder.resolve("no/such.csv")).assertRefused("folder");
    sieve("check", healthy, "--model", healthy).assertRefused("healthy.csv");
    sieve("train", healthy, healthy, "--out", folder.resolve("twice.model")).assertRefused("twice");
  }

  @ParameterizedTest
  @ValueSource(strings = {"train", "check"})
  void helpListsTheOptionsForFiles(String verb) {
    Run run = sieve(verb, "--help");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("--sensors", "--rate", "--decimal");
  }
}
