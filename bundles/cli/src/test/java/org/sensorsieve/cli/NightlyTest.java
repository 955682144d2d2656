package org.sensorsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.cli.Run.sieve;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.cli.history.StateLock;

/** {@code check --state} on what a night can bring. Rows are ten minutes apart, 144 a day. */
class NightlyTest {
  private static final Instant JUNE = Instant.parse("2024-06-01T00:00:00Z");
  private static final int DAY = 144;
  private static final IntFunction<String> DATED = row -> JUNE.plusSeconds(600L * row).toString();

  @TempDir static Path models;
  @TempDir Path folder;
  private String table = "";

  @BeforeAll
  static void train() throws IOException {
    Path file = Files.writeString(models.resolve("train.csv"), text(DATED, 0, 10 * DAY, 0));
    assertThat(sieve("train", file, "--out", models.resolve("slow.model")).status()).isZero();
  }

  private static String text(IntFunction<String> time, int from, int to, double bias) {
    StringBuilder text = new StringBuilder("time,T1,T2,T3,T4,T5\n");
    for (int row = from; row < to; row++) {
      text.append(time.apply(row));
      for (int tag = 0; tag < 5; tag++) {
        double noise = 0.05 * new SplittableRandom(row * 31L + tag).nextGaussian();
        double level =
            15
                + tag
                + (2 + 0.5 * tag) * Math.sin(row / 14.0)
                + (3 - 0.3 * tag) * Math.sin(row / 23.0);
        text.append(',').append((float) (level + noise + (tag == 2 ? bias : 0)));
      }
      text.append('\n');
    }
    return text.toString();
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(Files.createDirectories(folder.resolve("archive")).resolve(name), text);
  }

  private Path state() {
    return folder.resolve("state");
  }

  private Run night() {
    return sieve(
        "check",
        folder.resolve("archive"),
        "--model",
        models.resolve("slow.model"),
        "--state",
        state(),
        "--json");
  }

  private JsonArray storedGroups() throws IOException {
    return JsonParser.parseString(Files.readString(state()))
        .getAsJsonObject()
        .getAsJsonArray("groups");
  }

  private static int windows(Run run) {
    return run.json().get("windows").getAsInt();
  }

  private JsonObject report(Object... options) throws IOException {
    Path page = folder.resolve("report.html");
    Object[] usual = {
      "check",
      folder.resolve("archive"),
      "--model",
      models.resolve("slow.model"),
      "--state",
      state(),
      "--report",
      page
    };
    table = sieve(Stream.of(usual, options).flatMap(Stream::of).toArray()).out();
    String html = Files.readString(page);
    int from = html.indexOf('{', html.indexOf("id=\"data\""));
    return JsonParser.parseString(html.substring(from, html.indexOf("</script>", from)))
        .getAsJsonObject();
  }

  private static JsonObject firstSpanOfT3(JsonObject report) {
    JsonElement lane = report.getAsJsonObject("history").getAsJsonArray("lanes").get(2);
    return lane.getAsJsonObject().getAsJsonArray("faulty").get(0).getAsJsonObject();
  }

  @ParameterizedTest
  @CsvSource({"+02:00, '', UTC+02:00", "'', --zone=Europe/Berlin, Europe/Berlin"})
  void timesAreShownByTheClockOfTheFilesAlsoOnANightWithoutData(
      String suffix, String option, String zone) throws IOException {
    write("1.csv", text(row -> DATED.apply(row).replace("Z", suffix), 0, DAY, 3));
    JsonObject first = option.isEmpty() ? report() : report(option);
    assertThat(table).contains("2024-06-01T00:00:00+02:00");
    assertThat(firstSpanOfT3(first).get("from").getAsLong())
        .isEqualTo(JUNE.minusSeconds(7200).toEpochMilli());
    assertThat(first.get("clock").toString()).contains("\"name\":\"" + zone, "\"seconds\":7200");
    assertThat(report().get("clock")).isEqualTo(first.get("clock"));
  }

  @Test
  void aReportWithoutNewDataTellsOfEarlierFaultsInItsJournalToo() throws IOException {
    write("1.csv", text(DATED, 0, DAY, 3));
    report();
    JsonObject idle = report();
    JsonObject status = idle.getAsJsonObject("status");
    assertThat(status.get("title").getAsString()).isEqualTo("archive, checked with slow.model");
    assertThat(status.get("reason").getAsString()).contains("no new data", "1 faulty");
    assertThat(idle.getAsJsonObject("journal").getAsJsonArray("entries"))
        .singleElement()
        .asString()
        .contains("T3", "faulty", "earlier run");
    write("2.csv", text(DATED, DAY, 2 * DAY, 3));
    assertThat(report().get("journal").toString()).containsOnlyOnce("\"faulty\"");
  }

  @Test
  void theReportGivesASlowSensorsCoverageInItsUnit() throws IOException {
    write("1.csv", text(DATED, 0, DAY, 0));
    JsonObject active = report().getAsJsonObject("model").getAsJsonObject("active");
    JsonObject first = active.getAsJsonArray("coverage").get(0).getAsJsonObject();
    assertThat(first.get("unit").isJsonNull()).isFalse();
    assertThat(first.get("smallestDrift").getAsDouble() * first.get("sigma").getAsDouble())
        .isBetween(0.01, 3.0);
  }

  @Test
  void aSpanHasTheSignOfItsFaultAndTheLengthOfItsData() throws IOException {
    write("1.csv", text(DATED, 0, DAY, -3));
    write("2.csv", text(DATED, 9 * DAY, 10 * DAY, -3));
    JsonObject span = firstSpanOfT3(report());
    assertThat(table).containsPattern("offset +-[23]");
    assertThat(span.get("to").getAsLong()).isEqualTo(JUNE.plusSeconds(864_000).toEpochMilli());
    assertThat(span.get("seconds").getAsDouble()).isEqualTo(2 * 86_400);
    assertThat(span.getAsJsonObject("fault").get("sign").getAsInt()).isEqualTo(-1);
  }

  @Test
  void aSecondJobIsRefusedWhileTheFirstRunsAndTheStateStays() throws IOException {
    write("1.csv", text(DATED, 0, DAY, 0));
    night();
    String before = Files.readString(state());
    write("2.csv", text(DATED, DAY, 2 * DAY, 0));
    StateLock first = StateLock.take(state(), Assertions::fail);
    try (first) {
      night().assertRefused("in use by another check");
    }
    assertThat(state()).hasContent(before);
    assertThat(windows(night())).isEqualTo(12);
  }

  @Test
  void theSecondHalfOfAFileThatWasOvertakenIsNamedOnce() throws IOException {
    write("1.csv", text(DATED, 0, DAY / 2, 0));
    write("2.csv", text(DATED, DAY, 2 * DAY, 0));
    night();
    write("1.csv", text(DATED, 0, DAY, 0));
    assertThat(night().json().get("skipped").toString()).contains("1.csv has grown by 72 rows");
    assertThat(night().json().getAsJsonArray("skipped")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 70, DAY - 1})
  void aRowWithNextYearsDateIsDroppedAndNamedAndALaterFaultIsFound(int wrong) throws IOException {
    write("1.csv", text(row -> DATED.apply(row == wrong ? row + 365 * DAY : row), 0, DAY, 0));
    assertThat(night().err()).contains("line " + (wrong + 2) + ": The time is far");
    write("2.csv", text(DATED, DAY, 2 * DAY, 3));
    Run next = night();
    assertThat(next.names("faulty")).containsExactly("T3");
    assertThat(next.status()).isOne();
  }

  @Test
  void neitherAFileNorAStoredEndThatIsStillToComeHidesALaterFault() throws IOException {
    write("1.csv", text(DATED, 0, DAY, 0));
    write("2.csv", text(row -> DATED.apply(row + 36_500 * DAY), DAY, 2 * DAY, 0));
    assertThat(night().err()).contains("2.csv is dated 2124", "still to come");
    Files.writeString(
        state(), Files.readString(state()).replace("\"end\":\"2024", "\"end\":\"2124"));
    write("3.csv", text(DATED, 2 * DAY, 3 * DAY, 3));
    assertThat(night().names("faulty")).containsExactly("T3");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 6, 9, 14, 30, 50})
  void aFileInSecondsThatEndsAnywhereInARowAndGrowsIsJudgedOnce(int cut) throws IOException {
    IntFunction<String> seconds = row -> Integer.toString(600 * row);
    String half = text(seconds, 0, DAY, 0);
    write("log.csv", half.substring(0, half.length() - cut));
    night();
    write("log.csv", text(seconds, 0, 2 * DAY, 0));
    assertThat(windows(night())).isEqualTo(12);
    assertThat(storedGroups().get(0).getAsJsonObject().get("end").getAsString())
        .isEqualTo("1970-01-03T00:00:00Z");
  }

  @Test
  void aGroupThatTheModelLacksStaysInTheState() throws IOException {
    write("1.csv", text(DATED, 0, DAY, 3));
    night();
    JsonElement other =
        JsonParser.parseString(
            storedGroups().get(0).toString().replaceAll("\"T(\\d)\"", "\"U$1\""));
    JsonObject json = JsonParser.parseString(Files.readString(state())).getAsJsonObject();
    json.getAsJsonArray("groups").add(other);
    Files.writeString(state(), json.toString());
    write("2.csv", text(DATED, DAY, 2 * DAY, 3));
    assertThat(windows(night())).isEqualTo(12);
    assertThat(storedGroups()).hasSize(2).last().isEqualTo(other);
  }
}
