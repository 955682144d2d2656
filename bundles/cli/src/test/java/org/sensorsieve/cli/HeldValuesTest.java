package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.cli.Run.sieve;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Daily exports of a historian that polls P0 to P3, and logs the sensor Band and the setpoint
 * Target on change. Target changes every third day, so most files lack it.
 */
class HeldValuesTest {
  private static final Instant JUNE = Instant.parse("2024-06-01T00:00:00Z");
  private static final int DAY = 48;
  private static final int WINDOWS_A_DAY = 4;
  private static final int TRAINED = 21;
  private static final int END = 30;
  private static final double DEADBAND = 0.25;

  private static Path model;
  private static Run training;

  @TempDir Path folder;

  private record Reading(int row, String tag, double value, String quality) {
    boolean of(String name, int fromDay) {
      return tag.equals(name) && row >= fromDay * DAY;
    }
  }

  @BeforeAll
  static void train(@TempDir Path shared) throws IOException {
    model = shared.resolve("model");
    training = sieve("train", export(shared.resolve("days"), 0, TRAINED, plant()), "--out", model);
  }

  private static List<Reading> plant() {
    List<Reading> readings = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    double logged = Double.POSITIVE_INFINITY;
    for (int row = 0; row < END * DAY; row++) {
      double target = 20.5 + row / (3 * DAY) * 7 % 4;
      if (row % (3 * DAY) == 0) {
        readings.add(new Reading(row, "Target", target, "Good"));
      }
      for (int s = 0; s < 5; s++) {
        double value =
            (2 + 0.5 * s) * Math.sin(row / 14.0)
                + (3 - 0.3 * s) * Math.sin(row / 23.0)
                + 0.1 * s * target
                + 0.03 * random.nextGaussian();
        if (s < 4) {
          readings.add(new Reading(row, "P" + s, value, "Good"));
        } else if (Math.abs(value - logged) > DEADBAND) {
          logged = value;
          readings.add(new Reading(row, "Band", value, "Good"));
        }
      }
    }
    return readings;
  }

  private static List<Reading> without(Predicate<Reading> lost) {
    return new ArrayList<>(plant().stream().filter(lost.negate()).toList());
  }

  private static Path export(Path days, int from, int to, List<Reading> readings)
      throws IOException {
    Files.createDirectories(days);
    for (int day = from; day < to; day++) {
      List<String> lines = new ArrayList<>(List.of("time,tag,value,quality"));
      for (Reading each : readings) {
        if (each.row / DAY == day) {
          Instant time = JUNE.plusSeconds(1800L * each.row);
          lines.add(time + "," + each.tag + "," + (float) each.value + "," + each.quality);
        }
      }
      Files.write(days.resolve(day + ".csv"), lines);
    }
    return days;
  }

  private Path later(List<Reading> readings) throws IOException {
    return export(folder.resolve("days"), TRAINED, END, readings);
  }

  private Run nightly(int from, int to, List<Reading> readings, Object... more) throws IOException {
    List<Object> words = new ArrayList<>(List.of("check", "--model", model, "--json"));
    words.add(export(folder.resolve("days"), from, to, readings));
    words.addAll(List.of("--state", folder.resolve("state")));
    words.addAll(List.of(more));
    return sieve(words.toArray());
  }

  private static Run check(Path days) {
    return sieve("check", days, "--model", model, "--json");
  }

  private static int judged(Run check) {
    return check.json().getAsJsonArray("sensors").asList().stream()
        .map(sensor -> sensor.getAsJsonObject())
        .filter(sensor -> sensor.get("name").getAsString().equals("P0"))
        .mapToInt(sensor -> sensor.get("windowsJudged").getAsInt())
        .sum();
  }

  @Test
  void trainingKeepsASetpointThatMostFilesLackAndUsesAllTheFiles() {
    assertThat(training.out())
        .contains("taken on trust: Target", "1,008 samples")
        .doesNotContain("missing from");
    assertThat(training.err()).doesNotContain("Skipped", "missing from");
  }

  @Test
  void aSetpointStandsThroughTheFilesThatLackIt() throws IOException {
    Run check = check(later(plant()));
    assertThat(check.names("ok")).containsExactlyInAnyOrder("P0", "P1", "P2", "P3", "Band");
    assertThat(judged(check)).isEqualTo((END - TRAINED) * WINDOWS_A_DAY);
    assertThat(check.err()).doesNotContain("lacks");
  }

  @Test
  void aTagThatFreezesAtMidnightIsStuckButAPolledOneThatEndsIsUnknown() throws IOException {
    Run check = check(later(without(each -> each.of("Band", 26) || each.of("P3", 28))));
    assertThat(check.names("faulty")).containsExactly("Band");
    JsonObject band = check.sensors("faulty").get(0);
    assertThat(band.get("kind").getAsString()).isEqualTo("stuck");
    assertThat(check.names("unknown")).containsExactly("P3");
    assertThat(check.err()).contains("has no reading of Band, whose last value stands");
  }

  @Test
  void aBadReadingEndsTheHold() throws IOException {
    List<Reading> readings = without(each -> each.of("Band", 26));
    readings.add(new Reading(26 * DAY + 2, "Band", 0, "Bad"));
    Run check = check(later(readings));
    assertThat(check.names("faulty")).isEmpty();
    assertThat(check.names("unknown")).containsExactly("Band");
  }

  @Test
  void noValueIsCarriedOverALostFileThatMayHaveChangedIt() throws IOException {
    Path days = later(plant());
    Files.delete(days.resolve("24.csv"));
    Run check = check(days);
    assertThat(check.names("faulty")).isEmpty();
    assertThat(judged(check)).isEqualTo((END - TRAINED - 1) * WINDOWS_A_DAY);
    assertThat(check.err()).contains("25.csv lacks 1 sensor of the model: Target");
  }

  @Test
  void aNightlyJobGoesOnWithTheValuesThatStood() throws IOException {
    List<Reading> readings = without(each -> each.of("Band", 25));
    assertThat(nightly(TRAINED, 25, readings).status()).isZero();
    Run next = nightly(25, 26, readings);
    assertThat(judged(next)).isEqualTo(WINDOWS_A_DAY);
    assertThat(next.names("faulty")).containsExactly("Band");
  }

  @Test
  void aTagThatTheUserLeavesOutIsNotStuck() throws IOException {
    assertThat(nightly(TRAINED, 25, plant()).status()).isZero();
    Run next = nightly(25, 27, plant(), "--sensors", "P*");
    assertThat(next.names("unknown")).containsExactly("Band");
    assertThat(next.names("ok")).hasSize(4);
  }

  @Test
  void aSetpointWithNoEarlierValueIsToldOf() throws IOException {
    List<Reading> readings = without(each -> each.tag.equals("Target") && each.row == 21 * DAY);
    readings.add(new Reading(21 * DAY + 30, "Target", 21.5, "Good"));
    assertThat(check(later(readings)).err())
        .contains("21.csv has no value of Target until its first change")
        .doesNotContain("rows are missing for Target");
  }
}
