package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClocksTest extends WithFiles {
  private static final String SECONDS = "yyyy-MM-dd HH:mm:ss";
  private static final String MILLIS = SECONDS + ".SSS";

  @ParameterizedTest
  @CsvSource({
    "739326.58877314815, 1.1574074074074073e-5, %.10f",
    "45366.58877314815, 1.1574074074074073e-5, %.10f",
    "3793356470, 1, %.3f",
    "3793356470000, 1e3, %.0f",
    "638461084700000000, 1e7, %.0f",
    "133549852700000000, 1e7, %.0f"
  })
  void countsOfMatlabSpreadsheetsLabviewAndWindowsGiveTheirDate(
      double start, double perSecond, String spelling) {
    Loaded loaded = read(table("time", 300, i -> format(spelling, start + i / 200.0 * perSecond)));
    assertWhole(loaded, 300, 200);
    assertThat(
            Duration.between(loaded.began().orElseThrow(), Instant.parse("2024-03-15T14:07:50Z"))
                .abs())
        .isLessThan(Duration.ofMillis(1));
  }

  @ParameterizedTest
  @CsvSource({"1200, 5, 200", "1200.5, 5, 200", "0, 3.90625, 256"})
  void anUptimeIsRefusedUntilTheUserOrTheModelTellsItsUnit(double start, double step, double rate) {
    String text = table("time", 100, i -> format("%.5f", start + i * step));
    refused(text).hasMessageContaining("--time-unit ms");
    assertWhole(read(text, "time-unit", "ms"), 100, rate);
    assertWhole(read(text, "expected-rate", "" + rate), 100, rate);
  }

  @Test
  void aUnitMayNameItsEpoch() {
    Loaded loaded =
        read(table("Time (minutes since 2024-03-15 00:00:00)", 20, i -> "" + (30 + 10 * i)));
    assertWhole(loaded, 20, 1 / 600.0);
    assertThat(loaded.began()).contains(Instant.parse("2024-03-15T00:30:00Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Year,Month,Day,Hour,Minute,Second|yyyy,M,d,H,m,s.SSS",
            "YY,MM,DD,hh,mm,ss,ms|yy,M,d,H,m,s,SSS", "Year,DOY,HHMM,Seconds|yyyy,D,Hmm,s.SSS",
        "Time,Millisecond|yyyy-MM-dd HH:mm:ss,SSS", "Date,Time,Millitm|MM/dd/yyyy,HH:mm:ss,SSS",
            "Date,Time|yyyyMMdd,HHmmss.SSS",
        "Date,Hour,Min,Sec|yyyy-MM-dd,H,m,s.SSS", "Timestamp,nsec|yyyy-MM-dd HH:mm:ss,n"
      })
  void aTimeInSeveralColumnsIsPutTogetherInEveryShapeAndOrder(String names, String pattern) {
    for (String text :
        List.of(table(names, 300, stamps(pattern, 20)), export(names, 300, stamps(pattern, 20)))) {
      for (Loaded loaded : List.of(read(text), read(newestFirst(text)))) {
        assertWhole(loaded, 300, 20);
        assertThat(loaded.began()).contains(Instant.parse("2024-03-15T14:07:50Z"));
      }
    }
  }

  @Test
  void secondsAndNanosecondsAreOneTimeAndSoAreUnnamedCalendarColumns() {
    assertWhole(
        read(table("secs,nsecs", 99, i -> (1_710_511_670 + i / 20) + "," + i % 20 * 50_000_000)),
        99,
        20);
    Loaded unnamed =
        read(
            rows(99, i -> stamps("yyyy,M,d,H,m,s.SSS", 20).apply(i) + "," + values(i)),
            "expected",
            "a\nb");
    assertWhole(unnamed, 99, 20);
  }

  @Test
  void aClockWithoutADateRunsThroughMidnightInEveryShapeAndOrder() {
    IntFunction<String> time = stamps("HH:mm:ss", 1 / 600.0);
    for (String text : List.of(table("time", 99, time), export("time", 99, time))) {
      assertWhole(read(text), 99, 1 / 600.0);
      assertWhole(read(newestFirst(text)), 99, 1 / 600.0);
    }
  }

  @Test
  void aSensorNamedLikeAFieldStaysASensor() {
    assertThat(
            read("time,min,max\n"
                    + rows(
                        30,
                        i ->
                            stamps("yyyy-MM-dd HH:00", 1 / 3600.0).apply(i) + "," + i % 7 + ",9.5"))
                .sensors())
        .containsExactly("min", "max");
  }

  @Test
  void rowsThatShareASecondAreSpreadInEveryShapeAndOrder() {
    IntFunction<String> time = i -> stamps(SECONDS, 20).apply(i + 7);
    for (String text : List.of(table("time", 300, time), export("time", 300, time))) {
      for (Loaded loaded : List.of(read(text), read(newestFirst(text)))) {
        assertWhole(loaded, 300, 20);
        assertThat(loaded.began()).contains(Instant.parse("2024-03-15T14:07:50.350Z"));
      }
    }
    refused(export("time", 300, time).replaceFirst(".*,b,.*\n", ""))
        .hasMessageContaining("299 readings");
  }

  @Test
  void aSpreadsheetsSortByWholeSecondsIsUndoneByTheSignalsContinuity() {
    List<String> lines =
        new ArrayList<>(
            rows(400, i -> stamps(SECONDS, 20).apply(i) + format(",%.4f", Math.sin(i / 9.0)))
                .lines()
                .toList());
    lines.sort(Comparator.<String, String>comparing(line -> line.substring(0, 19)).reversed());
    assertThat(read("time,a\n" + String.join("\n", lines) + "\n").channel("a"))
        .containsExactly(
            IntStream.range(0, 400).mapToDouble(i -> Math.sin(i / 9.0)).toArray(), within(1e-4));
  }

  @Test
  void aCoarseClockShowsALongGapToTheSampleAndNoneInAWanderingRate() {
    IntPredicate lost = i -> i >= 305 && i < 452;
    assertWhole(
        read(table("time", 800, i -> lost.test(i) ? "#" : stamps(SECONDS, 20).apply(i))),
        800,
        20,
        lost);
    Loaded wandering =
        read(
            table(
                "time",
                2000,
                i -> stamps(SECONDS, 1).apply((int) ((i + 7 * Math.sin(i / 60.0)) / 9.4))));
    assertWhole(wandering, 2000, wandering.rate());
    assertThat(wandering.rate()).isCloseTo(9.4, within(0.05));
    refused(table("time", 6000, i -> stamps(SECONDS, 20).apply(i < 5000 ? i : 2500 + i / 2)))
        .hasMessageContaining("too early for 20 Hz");
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Berlin, 2023-03-01T00:00:00Z, 3600, 6000",
    "America/Denver, 2023-11-04T00:00:00Z, 900, 200",
    "Australia/Sydney, 2024-04-06T15:50:00Z, 5, 300"
  })
  void summerTimeIsUndoneInEveryShapeAndOrderWithOrWithoutTheZone(
      ZoneId zone, Instant start, int step, int count) {
    IntFunction<String> time =
        i -> start.plusSeconds((long) i * step).atZone(zone).toLocalDateTime().toString();
    for (String text : List.of(table("time", count, time), export("time", count, time))) {
      for (String ordered : List.of(text, newestFirst(text))) {
        Loaded guessed = read(ordered);
        assertWhole(guessed, count, 1.0 / step);
        assertThat(guessed.warned()).contains("--zone");
        Loaded told = read(ordered, "zone", zone.getId(), "sort", "true");
        assertWhole(told, count, 1.0 / step);
        assertThat(told.began()).contains(start);
        assertThat(told.warnings()).isEmpty();
      }
    }
  }

  @Test
  void anHourBackOnAnotherDayOrAZoneThatTheClockIgnoresIsRefused() {
    refused(table("time", 40, i -> stamps(SECONDS, 1 / 600.0).apply(i < 20 ? i : i - 6)))
        .hasMessageContainingAll("line 22", "goes back", "--zone");
    String standard =
        table("time", 40, i -> LocalDateTime.of(2024, 3, 31, 0, 0).plusMinutes(10L * i).toString());
    refused(standard, "zone", "Europe/Berlin").hasMessageContaining("--zone +01:00");
    assertThat(read(standard, "zone", "+01:00").began())
        .contains(Instant.parse("2024-03-30T23:00:00Z"));
    assertThatThrownBy(() -> read(standard, "zone", "Berlin"))
        .hasMessageContaining("Europe/Berlin");
  }

  @Test
  void aStampWithItsOwnZoneIgnoresTheOption() {
    assertThat(read(table("time", 9, stamps(SECONDS + " 'CEST'", 1)), "zone", "Asia/Tokyo").began())
        .contains(Instant.parse("2024-03-15T12:07:50Z"));
  }

  @Test
  void oneWrongTimeCostsAtMostItsOwnSample() {
    IntFunction<String> time = stamps(MILLIS, 200);
    assertWhole(read(table("time", 300, i -> time.apply(i == 90 ? 89 : i))), 300, 200);
    assertWhole(read(table("time", 300, i -> time.apply(i == 90 ? 91 : i))), 300, 200);
    for (String date : List.of("2073-50-00", "2073-03-15", "1970-01-01")) {
      assertWhole(
          read(
              table(
                  "time",
                  300,
                  i -> i == 90 ? time.apply(i).replace("2024-03-15", date) : time.apply(i))),
          300,
          200,
          i -> i == 90);
    }
    String clash =
        table("time", 300, time)
            .replace(time.apply(91), time.apply(90) + ",7.5,8.5\n" + time.apply(91));
    assertWhole(read(clash), 300, 200, i -> i == 90);
  }

  @Test
  void rowsThatWereCollectedTwiceAreReadOnce() {
    String text =
        table("time", 200, stamps(MILLIS, 200))
            + rows(140, i -> stamps(MILLIS, 200).apply(160 + i) + "," + values(160 + i));
    assertWhole(read(text), 300, 200);
  }
}
