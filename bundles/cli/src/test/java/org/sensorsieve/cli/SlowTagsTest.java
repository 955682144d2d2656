package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.cli.Run.sieve;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Window;

/** Slow and mixed files, from {@code train} to every output of {@code check}. */
class SlowTagsTest {
  private static final List<String> TAGS = List.of("T1", "T2", "T3", "T4", "T5");
  private static final List<String> OTHERS = List.of("Cycles", "Beat", "Target");
  private static final Instant JUNE = Instant.parse("2024-06-01T00:00:00Z");
  private static final int DAY = 24;
  private static final double BIAS = 3;

  /** Rows of the beam for each slow row. */
  private static final int EVERY = 40;

  @TempDir Path folder;

  /** Five temperatures that follow the load and the weather; T3 reads high from a row on. */
  private static double level(int tag, int row, int faultyFrom) {
    double load = Math.sin(row / 14.0);
    double weather = Math.sin(row / 23.0) + 0.3 * Math.sin(row / 9.0);
    double noise = new SplittableRandom(row * 31L + tag).nextGaussian();
    return 15
        + tag
        + (2 + 0.5 * tag) * load
        + (3 - 0.3 * tag) * weather
        + 0.05 * noise
        + (tag == 2 && row >= faultyFrom ? BIAS : 0);
  }

  private static List<String> cells(int row, int faultyFrom) {
    List<String> cells = new ArrayList<>();
    IntStream.range(0, TAGS.size())
        .forEach(tag -> cells.add(Float.toString((float) level(tag, row, faultyFrom))));
    cells.addAll(
        List.of(
            Integer.toString(7 * row % 700),
            Integer.toString(row % 2),
            Double.toString(20.5 + row / 40 % 3)));
    return cells;
  }

  private Path write(String name, Stream<String> lines) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.write(folder.resolve(name), lines.toList());
  }

  private Path hourly(String name, int from, int to, int faultyFrom) throws IOException {
    return write(
        name,
        Stream.concat(
            Stream.of("time,T1,T2,T3,T4,T5,Cycles,Beat,Target", ",°C,°C,°C,°C,°C,,,°C"),
            IntStream.range(from, to)
                .mapToObj(
                    row ->
                        JUNE.plusSeconds(3600L * row)
                            + ","
                            + String.join(",", cells(row, faultyFrom)))));
  }

  private Path days(String name, int from, int to, int faultyFrom) throws IOException {
    for (int day = from; day < to; day++) {
      hourly(name + "/" + day + ".csv", DAY * day, DAY * (day + 1), faultyFrom);
    }
    return folder.resolve(name);
  }

  private Path mixed(String name, String form, long seed, int faultyFrom) throws IOException {
    Window motion = Beam.motion(seed, Beam.ROWS, 1);
    List<String> names = Stream.of(Beam.NAMES, TAGS, OTHERS).flatMap(List::stream).toList();
    List<String> lines =
        new ArrayList<>(
            List.of(
                form.equals("historian") ? "time,tag,value" : "time," + String.join(",", names)));
    for (int i = 0; i < motion.length(); i++) {
      List<String> row = new ArrayList<>();
      for (int s = 0; s < motion.sensors(); s++) {
        row.add(Float.toString((float) motion.value(s, i)));
      }
      boolean logged = form.equals("filled") || i % EVERY == 0;
      cells((int) seed * 300 + i / EVERY, (int) seed * 300 + faultyFrom)
          .forEach(cell -> row.add(logged ? cell : ""));
      String time = Double.toString(i / 100.0);
      if (form.equals("historian")) {
        IntStream.range(0, row.size())
            .filter(c -> !row.get(c).isEmpty())
            .forEach(c -> lines.add(time + "," + names.get(c) + "," + row.get(c)));
      } else {
        lines.add(time + "," + String.join(",", row));
      }
    }
    return write(name, lines.stream());
  }

  private static Map<String, String> otherTags(Run check) {
    return check.json().getAsJsonArray("otherTags").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .collect(
            Collectors.toMap(
                tag -> tag.get("name").getAsString(), tag -> tag.get("reason").getAsString()));
  }

  @Test
  void dailyFilesOfHourlyRowsGiveABiasInItsUnitOnEveryOutputAndAReplacementClearsIt()
      throws IOException {
    Path model = folder.resolve("model");
    Run train = sieve("train", days("healthy", 0, 30, Integer.MAX_VALUE), "--out", model);
    assertThat(train.out())
        .contains(
            "A model of slow tags",
            "one row every 1 h",
            "windows of 12 h",
            "taken on trust: Target");

    Path later = days("later", 30, 40, 35 * DAY);
    Path state = folder.resolve("state");
    Path spans = folder.resolve("spans.csv");
    Path repaired = folder.resolve("repaired.csv");
    Run check =
        sieve(
            "check",
            later,
            "--model",
            model,
            "--json",
            "--state",
            state,
            "--spans",
            spans,
            "--repaired",
            repaired);

    assertThat(check.names("faulty")).containsExactly("T3");
    assertThat(check.names("ok")).containsExactly("T1", "T2", "T4", "T5");
    JsonObject faulty = check.sensors("faulty").get(0);
    assertThat(faulty.get("unit").getAsString()).isEqualTo("°C");
    assertThat(faulty.get("sizeInUnit").getAsDouble()).isCloseTo(BIAS, within(0.3));
    assertThat(faulty.get("onsetHours").getAsDouble()).isCloseTo(5 * DAY, within(12.0));
    assertThat(faulty.get("advice").getAsString()).isEqualTo("recalibrate");
    assertThat(otherTags(check))
        .containsEntry("Cycles", "a counter")
        .containsEntry("Beat", "a heartbeat")
        .containsKey("Target");
    assertThat(Files.readAllLines(spans).get(1)).startsWith("T3,2024-07-0").endsWith(",°C");
    List<String> rows = Files.readAllLines(repaired);
    assertThat(Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[3]))
        .isCloseTo(level(2, 40 * DAY - 1, Integer.MAX_VALUE), within(0.5));

    days("later", 40, 50, 35 * DAY);
    Run next =
        sieve(
            "check",
            later,
            "--model",
            model,
            "--json",
            "--state",
            state,
            "--replaced",
            "T3@2024-07-11");
    assertThat(next.json().get("filesKnown").getAsInt()).isEqualTo(10);
    assertThat(next.names("ok")).isEqualTo(TAGS);
  }

  @Test
  void theKindAndTheInputsCanBeNamedAndASlowModelCanBeExtended() throws IOException {
    Path first = hourly("first.csv", 0, 600, Integer.MAX_VALUE);
    Path model = folder.resolve("model");
    assertThat(sieve("train", first, "--out", model, "--inputs", "t5").out())
        .contains("4 sensors", "taken on trust")
        .containsPattern("trust: .*T5");
    Path wider = folder.resolve("wider");
    assertThat(
            sieve(
                    "train",
                    hourly("more.csv", 600, 1200, Integer.MAX_VALUE),
                    "--extend",
                    model,
                    "--out",
                    wider)
                .status())
        .isZero();
    sieve("train", hourly("bad.csv", 600, 1200, 800), "--extend", model, "--out", wider)
        .assertRefused("T3");
    sieve("train", first, "--out", model, "--inputs", "load").assertRefused("--inputs", "load");
    sieve("train", first, "--out", model, "--kind", "vibration").assertRefused("samples");
    assertThat(
            sieve("train", first, "--out", model, "--resample", 1 / 7200.0, "--sensors", "T?")
                .out())
        .contains("one row every 2 h", "300 samples");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blank", "filled", "historian"})
  void aMixedFileIsSortedIntoGroupsOfOneModel(String form) throws IOException {
    Path model = folder.resolve("model");
    Run train = sieve("train", mixed("healthy.csv", form, 1, 10_000), "--out", model);
    assertThat(train.out()).contains("6 sensors at 100 Hz", "5 sensors at 2.5 Hz");

    Path repaired = folder.resolve("out.csv");
    Run check =
        sieve(
            "check",
            mixed("later.csv", form, 2, 100),
            "--model",
            model,
            "--json",
            "--repaired",
            repaired);

    assertThat(check.names("faulty")).containsExactly("T3");
    assertThat(check.names("ok")).hasSize(10).containsAll(Beam.NAMES);
    assertThat(otherTags(check))
        .containsOnlyKeys(OTHERS)
        .containsEntry("Cycles", "a counter")
        .containsEntry("Beat", "a heartbeat");
    assertThat(Files.readAllLines(folder.resolve("out.group2.csv"))).hasSize(1 + Beam.ROWS / EVERY);

    Run alone =
        sieve(
            "check",
            Beam.write(folder.resolve("beam.csv"), Beam.NAMES, Beam.motion(3, 3000, 1)),
            "--model",
            model,
            "--json");
    assertThat(alone.names("unknown")).containsExactlyInAnyOrderElementsOf(TAGS);
    assertThat(alone.err()).contains("5 sensors could not be judged");
  }

  @Test
  void tagsThatAreLoggedOnChangeHoldTheirValuesAndOneThatFallsSilentIsStuck() throws IOException {
    Path model = folder.resolve("model");
    sieve("train", onChange("healthy.csv", 0, Integer.MAX_VALUE), "--out", model);

    assertThat(
            sieve(
                    "check",
                    onChange("later.csv", 4000, Integer.MAX_VALUE),
                    "--model",
                    model,
                    "--json")
                .names("ok"))
        .isEqualTo(TAGS);
    Run stuck = sieve("check", onChange("stuck.csv", 4000, 6000), "--model", model, "--json");
    assertThat(stuck.names("faulty")).containsExactly("T2");
    assertThat(stuck.sensors("faulty").get(0).get("kind").getAsString()).isEqualTo("stuck");
  }

  /** A scan each minute with a deadband, in order of tag. T2 falls silent from a scan on. */
  private Path onChange(String name, int from, int silentFrom) throws IOException {
    List<String> lines = new ArrayList<>(List.of("tag,time,value,unit"));
    for (int tag = 0; tag < TAGS.size(); tag++) {
      double sent = Double.NaN;
      for (int scan = from; scan < from + 4000 && (tag != 1 || scan < silentFrom); scan++) {
        double value =
            15
                + (2 + 0.5 * tag) * Math.sin(scan / 40.0)
                + (3 - 0.3 * tag) * Math.sin(scan / 67.0)
                + 0.02 * new SplittableRandom(scan * 31L + tag).nextGaussian();
        if (!(Math.abs(value - sent) < 0.1)) {
          sent = value;
          lines.add(
              TAGS.get(tag) + "," + JUNE.plusSeconds(60L * scan) + "," + (float) value + ",°C");
        }
      }
    }
    return write(name, lines.stream());
  }
}
