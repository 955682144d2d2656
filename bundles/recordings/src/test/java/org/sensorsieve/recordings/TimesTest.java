package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest extends WithFiles {
  private static String timed(int count, IntFunction<String> time) {
    return "time,a\n" + rows(count, i -> time.apply(i) + "," + (i + 0.5) * (i % 2 * 2 - 1));
  }

  /** Every sample is in its own place, and just the given ones are missing. */
  private static void assertInPlace(Loaded loaded, int count, IntPredicate missing) {
    double[] expected = new double[count];
    Arrays.setAll(expected, i -> missing.test(i) ? GAP : (i + 0.5) * (i % 2 * 2 - 1));
    assertThat(Arrays.mismatch(loaded.channel("a"), expected))
        .as("first wrong sample")
        .isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({
    "30,%.2f",
    "100,%.2f",
    "128,%.3f",
    "256,%.3f",
    "512,%.3f",
    "600,%.3f",
    "800,%.3f",
    "1024,%.3f",
    "1024,%.6f",
    "2048,%.3f",
    "25600,%.6f",
    "20,%.0f",
    "51.2,%.4f"
  })
  void roundedTimesGiveTheTrueRateAndNoGaps(double rate, String spelling) {
    Loaded loaded = read(timed(9000, i -> format(spelling, i / rate)));
    assertThat(loaded.rate()).isEqualTo(rate);
    assertInPlace(loaded, 9000, i -> false);
  }

  @Test
  void timesOfSixDigitsMayGrowCoarserThanTheSamples() {
    assertInPlace(read(timed(9000, i -> format("%.6g", 970 + i / 200.0))), 9000, i -> false);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 990, 99_990, 1.7e9})
  void gapsBecomeMissingSamplesThroughJitterAndDrift(double start) {
    Random random = new Random(2);
    IntPredicate lost = i -> i % 97 == 5 || (i > 6000 && i < 6500);
    double jitter = start > 1e6 ? 0.2 : 0;
    String text =
        timed(
            9000,
            i ->
                lost.test(i)
                    ? "#"
                    : format(
                        "%.4f",
                        start
                            + (i * (1 + jitter / 1000) + random.nextDouble(-1, 1) * jitter) / 100));
    Loaded loaded = read(text);
    assertThat(loaded.rate()).isCloseTo(100, within(0.03));
    assertInPlace(loaded, 9000, lost);
    assertThat(loaded.warned()).contains("line 8", "missing");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-14T15:04:0%d.25Z",
        "2024-03-14 16:04:0%d,25+01:00",
        "2024/3/14 10:04:0%d.250 -0500",
        "14.03.2024 15:04:0%d.25",
        "3/14/2024 3:04:0%d.25 PM",
        "14/03/24 15:04:0%d.25",
        "14-Mar-2024 15:04:0%d.25",
        "Thu, March 14th, 2024 15:04:0%d.25 UTC",
        "Thu Mar 14 15:04:0%d.25 2024",
        "2024年3月14日 15:04:0%d.25",
        "2024031415040%d.25",
        "20240314T15040%d.25",
        "2024-03-14_15-04-0%d.25",
        "171042864%d.25",
        "171042864%d250"
      })
  void everySpellingOfADateGivesTheSameInstant(String spelling) {
    Loaded loaded = read("time;a\n" + rows(5, i -> format(spelling, i) + ";0.5"));
    assertThat(loaded.samples().start()).isEqualTo("2024-03-14T15:04:00.250Z");
    assertThat(loaded.rate()).isEqualTo(1);
  }

  @Test
  void aDateAndATimeOfDayInTwoColumnsAreJoined() {
    Loaded loaded =
        read(
            "Date,Time,a\n2024-03-14,23:59:59,1.5\n2024-03-15,00:00:00,2\n2024-03-15,00:00:01,4\n");
    assertThat(loaded.samples().start()).isEqualTo("2024-03-14T23:59:59Z");
    assertThat(loaded.channel("a")).containsExactly(1.5, 2, 4);
  }

  @Test
  void aClockWithoutADateRunsThroughMidnight() {
    assertInPlace(
        read(timed(60, i -> format(i < 30 ? "23:59:%02d" : "00:00:%02d", (30 + i) % 60))),
        60,
        i -> false);
  }

  @ParameterizedTest
  @CsvSource({"01/02/2024,02/02/2024,2024-02-01", "01/02/2024,01/03/2024,2024-01-02"})
  void theDayIsTheOneThatChangesAtMidnightEvenFarIntoTheFile(
      String first, String second, String day) {
    Loaded loaded =
        read(
            timed(
                7300,
                i ->
                    format(
                        "%s %02d:%02d:%02d",
                        i < 7200 ? first : second, (22 + i / 3600) % 24, i / 60 % 60, i % 60)));
    assertThat(loaded.samples().start()).isEqualTo(day + "T22:00:00Z");
    assertInPlace(loaded, 7300, i -> false);
    assertThat(loaded.warned()).contains("--date-order");
  }

  @Test
  void theUnitComesFromTheNameTheRowOfUnitsOrTheUser() {
    String body = "0,1.5\n5,2\n10,4\n";
    assertThat(read("Time [ms],a\n" + body).rate()).isEqualTo(200);
    assertThat(read("time,a\nms,g\n" + body).rate()).isEqualTo(200);
    assertThat(read("time,a\n" + body, "time-unit", "ms").rate()).isEqualTo(200);
    assertThat(read("time,a\n" + body, "rate", "200").channel("a")).hasSize(3);
    assertThat(read("time,a\n" + body).warned()).contains("--time-unit");
  }

  @Test
  void aSpreadsheetsDaysMustBeDeclared() {
    String text = timed(20, i -> format("%.10f", 45_365.5 + i / 1440.0));
    refused(text).hasMessageContainingAll("line 2", "--time-unit d");
    assertThat(read(text, "time-unit", "d").samples().start()).isEqualTo("2024-03-14T12:00:00Z");
  }

  @Test
  void aRateThatContradictsTheTimesMustBeMeant() {
    String text = timed(20, i -> format("%.1f", i / 10.0));
    refused(text, "rate", "50").hasMessageContainingAll("10 Hz", "50 Hz", "--time-column none");
    assertThat(read(text, "rate", "50", "time-column", "none").sensors()).containsExactly("a");
  }

  @Test
  void aTimeThatGoesBackIsRefusedUnlessTheRowsAreToBeSorted() {
    List<String> lines = new ArrayList<>(timed(50, i -> format("%.1f", i / 10.0)).lines().toList());
    Collections.swap(lines, 20, 30);
    refused(String.join("\n", lines)).hasMessageContainingAll("line 22", "goes back", "--sort");
    assertInPlace(read(String.join("\n", lines), "sort", "true"), 50, i -> false);
  }

  @Test
  void unevenTimesAndEndlessGapsAreRefused() {
    double[] times = new Random(3).doubles(200, 0, 100).sorted().toArray();
    refused(timed(200, i -> format("%.4f", times[i]))).hasMessageContaining("uneven");
    refused(timed(99, i -> format("%.1f", i / 10.0 + (i < 49 ? 0 : 9e8))))
        .hasMessageContainingAll("line 51", "limit for gaps");
  }
}
