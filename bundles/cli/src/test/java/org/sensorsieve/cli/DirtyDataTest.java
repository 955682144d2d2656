package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/** Training on data that has faults, and {@code check} without a model. All data is simulated. */
class DirtyDataTest {
  private static final String T2 = "T2 [°C]";

  @TempDir Path folder;

  static Stream<Arguments> faults() {
    return Stream.of(
        fault("a step that stays", 12, 20, n -> n.change(1, 12, 20, (v, since) -> v + 1)),
        fault("a bias that is repaired", 0, 5, n -> n.change(1, 0, 5, (v, since) -> v + 1)),
        fault("a bias of one day", 9, 10, n -> n.change(1, 9, 10, (v, since) -> v - 1)),
        fault(
            "a creep through most of the data",
            6,
            20,
            n -> n.change(1, 6, 20, (v, since) -> v + 0.3 * since)),
        fault("a frozen week", 4, 11, n -> n.freeze(1, 4, 11)),
        fault("a code for no value", 14, 17, n -> n.change(1, 14, 17, (v, since) -> -200)));
  }

  private static Arguments fault(
      String name, double from, double to, UnaryOperator<Network> spoil) {
    return Arguments.of(Named.of(name, spoil), from, to);
  }

  @ParameterizedTest
  @MethodSource("faults")
  void withNoModelAFaultIsFlaggedAloneAndDatedWithinATenthOfItsLengthOrTheDelays(
      UnaryOperator<Network> spoil, double from, double to) throws IOException {
    Run check =
        Run.sieve(
            "check", spoil.apply(new Network(0, 20)).write(folder.resolve("a.csv")), "--json");
    assertThat(check.status()).isEqualTo(1);
    assertThat(check.names("faulty")).containsExactly(T2);
    JsonArray spans = check.sensors("faulty").get(0).getAsJsonArray("spans");
    assertThat(spans).hasSize(1);
    double slack = Math.max(0.2, (to - from) / 10);
    assertThat(spans.get(0).getAsJsonObject().get("onset").getAsDouble() / 86_400)
        .isCloseTo(from, within(slack));
    assertThat(spans.get(0).getAsJsonObject().get("end").getAsDouble() / 86_400)
        .isCloseTo(to, within(slack));
  }

  @Test
  void twoThatCreepAlikeDoNotVouchForEachOtherAndTheSavedModelHasNotLearntThem()
      throws IOException {
    Network archive =
        new Network(0, 20)
            .change(1, 6, 20, (v, since) -> v + 0.3 * since)
            .change(4, 6, 20, (v, since) -> v + 0.2 * since);
    Path model = folder.resolve("kept.model");
    Path report = folder.resolve("out.html");
    Run check =
        Run.sieve(
            "check",
            archive.write(folder.resolve("a.csv")),
            "--save-model",
            model,
            "--report",
            report);
    assertThat(check.out())
        .contains(
            "Bad spans of",
            "The reference is the data itself",
            "without 2 spans",
            "2 faulty, 4 ok.");
    assertThat(report)
        .content()
        .contains("checked against itself", "The reference is the data itself");
    Run later =
        Run.sieve(
            "check",
            new Network(30, 3)
                .change(1, 31, 33, (v, since) -> v + 1)
                .write(folder.resolve("b.csv")),
            "--model",
            model,
            "--json");
    assertThat(later.names("faulty")).containsExactly(T2);
    assertThat(later.json().getAsJsonArray("notLearnt")).hasSize(2);
  }

  @Test
  void aTagWithoutWitnessesThatOftenFreezesIsFlaggedForItsLongFreezeAndDatedToItsStart()
      throws IOException {
    Network archive = new Network(0, 30).add("pH", t -> 8 + 0.1 * Network.noise(t, 20));
    IntStream.of(2, 5, 8).forEach(day -> archive.freeze(6, day, day + 0.3));
    Run check =
        Run.sieve("check", archive.freeze(6, 15, 22).write(folder.resolve("a.csv")), "--json");
    assertThat(check.names("faulty")).containsExactly("pH");
    assertThat(check.sensors("faulty").get(0).getAsJsonArray("spans"))
        .anyMatch(
            span ->
                Math.abs(span.getAsJsonObject().get("onset").getAsDouble() / 86_400 - 15) < 0.1);
  }

  @Test
  void anOutageThatFreezesAllTagsIsNobodysFault() throws IOException {
    Network archive = new Network(0, 20);
    IntStream.range(0, 6).forEach(tag -> archive.freeze(tag, 5, 6).freeze(tag, 12.3, 14));
    Run check = Run.sieve("check", archive.write(folder.resolve("a.csv")), "--json");
    assertThat(check.names("ok")).hasSize(6);
    assertThat(check.sensors("ok"))
        .allMatch(sensor -> sensor.get("windowsJudged").getAsInt() < 240 - 24);
    assertThat(check.json().getAsJsonArray("notLearnt")).isEmpty();
  }

  @Test
  void trainListsWhatItLeftOutInTheTimesOfTheFilesAndIsNotBlindedByIt() throws IOException {
    new Network(0, 8)
        .change(3, 0, 8, (v, since) -> Math.round(since * Network.DAY) % 150 == 70 ? 85 : v)
        .write(folder.resolve("all/may.csv"));
    new Network(40, 8).freeze(1, 43, 45).write(folder.resolve("all/june.csv"));
    Path model = folder.resolve("m.model");
    Run train = Run.sieve("train", folder.resolve("all"), "--out", model);
    assertThat(train.out())
        .containsPattern(
            "T2 .*june.csv +" + Network.day(43) + " +2024-06-15T0.* repeats one value");
    assertThat(train.err()).contains("T4 [°C] reads 85 in 8 rows", "--missing=85");
    Network later =
        new Network(60, 3)
            .change(1, 61, 63, (v, since) -> v + 1)
            .change(3, 62, 63, (v, since) -> v - 1);
    assertThat(
            Run.sieve("check", later.write(folder.resolve("b.csv")), "--model", model, "--json")
                .names("faulty"))
        .containsExactly(T2, "T4 [°C]");
  }

  @Test
  void extendRefusesAFrozenSensorAndTellsOfANewOne() throws IOException {
    Path model = trained();
    Run.sieve(
            "train",
            new Network(30, 3).freeze(1, 30, 33).write(folder.resolve("b.csv")),
            "--extend",
            model,
            "--out",
            folder.resolve("n.model"))
        .assertRefused(T2, "would learn the fault");
    Run more =
        Run.sieve(
            "train",
            new Network(30, 3).add("New", Network::weather).write(folder.resolve("c.csv")),
            "--extend",
            model,
            "--out",
            folder.resolve("n.model"));
    assertThat(more.status()).isZero();
    assertThat(more.err()).contains("New: unwatched", "train again");
  }

  @Test
  void aNewSensorIsShownAsUnwatchedAndAddingItKeepsTheOthersHistory() throws IOException {
    IntToDoubleFunction fresh = t -> Network.weather(t) + 0.02 * Network.noise(t, 9);
    Path state = folder.resolve("state");
    new Network(30, 3)
        .change(1, 31, 33, (v, since) -> v + 1)
        .add("New", fresh)
        .write(folder.resolve("nights/1.csv"));
    Run first =
        Run.sieve(
            "check", folder.resolve("nights"), "--model", trained(), "--state", state, "--json");
    assertThat(first.json().getAsJsonArray("otherTags").toString()).contains("New", "unwatched");
    Path wider = folder.resolve("wider.model");
    Run.sieve(
        "train",
        new Network(20, 10).add("New", fresh).write(folder.resolve("w.csv")),
        "--out",
        wider);
    new Network(33, 2)
        .change(1, 33, 35, (v, since) -> v + 1)
        .add("New", fresh)
        .write(folder.resolve("nights/2.csv"));
    Run second =
        Run.sieve("check", folder.resolve("nights"), "--model", wider, "--state", state, "--json");
    assertThat(second.names("ok")).contains("New");
    assertThat(second.sensors("faulty"))
        .singleElement()
        .extracting(sensor -> sensor.get("onsetTime"))
        .isEqualTo(first.sensors("faulty").get(0).get("onsetTime"));
  }

  @Test
  void aFileThatLacksAFewSensorsIsJudgedAndOneThatLacksMostIsRefused() throws IOException {
    Path model = trained();
    Run check =
        Run.sieve(
            "check",
            new Network(30, 3)
                .change(1, 31, 33, (v, since) -> v + 1)
                .without(5)
                .write(folder.resolve("b.csv")),
            "--model",
            model,
            "--json");
    assertThat(check.names("faulty")).containsExactly(T2);
    assertThat(check.names("unknown")).containsExactly("T6 [°C]");
    assertThat(check.err()).contains("lacks 1 sensor of the model");
    Run.sieve(
            "check",
            new Network(30, 3).without(2, 3, 4, 5).write(folder.resolve("c.csv")),
            "--model",
            model)
        .assertRefused("lacks 4 sensors");
  }

  @Test
  void fromAndToPickAPartOfFilesAndFolders() throws IOException {
    new Network(0, 10).write(folder.resolve("all/1.csv"));
    new Network(10, 6).change(1, 14, 16, (v, since) -> v + 1).write(folder.resolve("all/2.csv"));
    Path all = folder.resolve("all");
    Path model = folder.resolve("m.model");
    assertThat(
            Run.sieve(
                    "train",
                    all,
                    "--from",
                    "2024-05-02",
                    "--to",
                    "2024-05-09T02:00+02:00",
                    "--out",
                    model)
                .out())
        .contains("1,008 samples");
    Run before =
        Run.sieve(
            "check",
            all,
            "--model",
            model,
            "--from",
            "2024-05-12 06:00",
            "--to",
            "2024-05-15",
            "--json");
    assertThat(before.status()).isZero();
    assertThat(before.json().get("seconds").getAsDouble()).isCloseTo(2.75 * 86_400, within(1.0));
    assertThat(before.json().getAsJsonArray("skipped")).isEmpty();
    assertThat(
            Run.sieve("check", all, "--model", model, "--from", "2024-05-14", "--json")
                .names("faulty"))
        .containsExactly(T2);
    Run.sieve("check", all, "--model", model, "--from", "2025-01-01")
        .assertRefused("No data lies after 2025-01-01");
    Run.sieve("check", all, "--model", model, "--to", "yesterday")
        .assertRefused("--to must be such as");
    Run.sieve("check", all, "--model", model, "--to", "90min").assertRefused("has dates");
    Run.sieve("check", all, "--state", folder.resolve("s")).assertRefused("--state needs --model");
    Run.sieve("check", all, "--model", model, "--kind", "slow")
        .assertRefused("--model is learnt already");
  }

  @Test
  void aBiasBelowTheErrorThatMattersRaisesNoFlagAndAnOkThatCannotRuleItOutSaysSo()
      throws IOException {
    Path model = trained();
    Path file =
        new Network(30, 3).change(1, 31, 33, (v, since) -> v + 1).write(folder.resolve("b.csv"));
    assertThat(Run.sieve("check", file, "--model", model, "--bias-tolerance", "T2*=0.5").status())
        .isEqualTo(1);
    Run check =
        Run.sieve(
            "check",
            file,
            "--model",
            model,
            "--bias-tolerance",
            "T1*=0.01",
            "--bias-tolerance",
            "T*=2");
    assertThat(check.status()).isZero();
    assertThat(check.out().lines().filter(line -> line.contains("that matters")))
        .singleElement()
        .asString()
        .startsWith("T1")
        .contains("but not the 0.01 °C");
    Run.sieve("check", file, "--model", model, "--bias-tolerance", "T*=warm")
        .assertRefused("--bias-tolerance", "T*=0.5");
    Run.sieve("check", file, "--model", model, "--bias-tolerance", "P*=1")
        .assertRefused("no such slow sensor");
  }

  @Test
  void aRecordOfVibrationWithAWrongSensorIsLeftOutAndFlagged() throws IOException {
    for (int seed = 1; seed <= 5; seed++) {
      Window motion = Beam.motion(seed, 4096, 1);
      write(
          seed == 3
              ? motion.with(2, Arrays.stream(motion.channel(2)).map(v -> 0.6 * v).toArray())
              : motion,
          "2024-01-0" + seed + ".csv");
    }
    Run check = Run.sieve("check", folder, "--json");
    assertThat(check.names("faulty")).containsExactly(Beam.NAMES.get(2));
    assertThat(check.json().getAsJsonArray("notLearnt"))
        .singleElement()
        .asString()
        .contains(Beam.NAMES.get(2), "2024-01-03.csv");
  }

  @ParameterizedTest
  @CsvSource({"0.7, 0", "1, 1"})
  void aGainOrSpikesInTheLastThirdOfAVibrationAreFlagged(double gain, double spikes)
      throws IOException {
    Window motion = Beam.motion(1, 36_864, 1);
    double[] values = motion.channel(2);
    double height = spikes * Samples.deviation(values);
    SplittableRandom random = new SplittableRandom(1);
    for (int t = 2 * values.length / 3; t < values.length; t++) {
      values[t] = gain * values[t] + (random.nextInt(20) == 0 ? height : 0);
    }
    write(motion.with(2, values), "a.csv");
    assertThat(Run.sieve("check", folder, "--json").names("faulty"))
        .containsExactly(Beam.NAMES.get(2));
  }

  @Test
  void aSensorThatSpikesThroughoutDoesNotVouchForItself() throws IOException {
    Window motion = Beam.motion(1, 16_384, 1);
    double[] spiking = motion.channel(2);
    double height = 3 * Samples.deviation(spiking);
    new SplittableRandom(1).ints(300, 0, spiking.length).forEach(t -> spiking[t] += height);
    write(motion.with(2, spiking), "a.csv");
    Run check = Run.sieve("check", folder, "--json");
    assertThat(check.names("unknown")).containsExactly(Beam.NAMES.get(2));
    assertThat(check.err()).contains(Beam.NAMES.get(2) + " may already be faulty");
  }

  private void write(Window record, String name) throws IOException {
    Stream<String> rows =
        IntStream.range(0, record.length())
            .mapToObj(
                t ->
                    t / 100.0
                        + IntStream.range(0, record.sensors())
                            .mapToObj(s -> "," + (float) record.value(s, t))
                            .collect(Collectors.joining()));
    Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of("time," + String.join(",", Beam.NAMES)), rows).toList());
  }

  private Path trained() throws IOException {
    Path model = folder.resolve("m.model");
    assertThat(
            Run.sieve("train", new Network(0, 10).write(folder.resolve("a.csv")), "--out", model)
                .status())
        .isZero();
    return model;
  }
}
