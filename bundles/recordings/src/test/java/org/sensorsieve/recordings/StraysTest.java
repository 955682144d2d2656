package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Rows with a wrong date, wherever they stand and however the file is laid out. */
class StraysTest extends WithFiles {
  private static final Instant START = Instant.parse("2024-06-01T00:00:00Z");
  private static final int ROWS = 200;

  static Stream<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    for (String layout : List.of("wide", "newest first", "export")) {
      for (long millis : List.of(10L, 600_000L, 86_400_000L)) {
        for (int first : List.of(0, 100, ROWS - 3)) {
          for (int days : List.of(365, -9000)) {
            cases.add(Arguments.of(layout, millis, first, days));
          }
        }
      }
    }
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void threeRowsWithAWrongDateAreDroppedAndNamedAndNoOtherMoves(
      String layout, long millis, int first, int days) {
    IntPredicate wrong = i -> i >= first && i < first + 3;
    IntFunction<String> time =
        i ->
            START.plusMillis(millis * i).plus(Duration.ofDays(wrong.test(i) ? days : 0)).toString();
    String wide = table("time", ROWS, time);
    Loaded loaded =
        read(
            layout.equals("wide")
                ? wide
                : layout.equals("export") ? export("time", ROWS, time) : newestFirst(wide));

    int from = first == 0 ? 3 : 0;
    int to = first == ROWS - 3 ? first : ROWS;
    assertThat(loaded.began()).contains(START.plusMillis(millis * from));
    double[] read = loaded.channel("a");
    assertThat(read).hasSize(to - from);
    IntStream.range(from, to)
        .filter(wrong.negate())
        .forEach(i -> assertThat(read[i - from]).isEqualTo(value(i)));
    assertThat(loaded.warned()).contains(", line ", "far from those around it");
  }

  @Test
  void aStrayAmongJitteredLevelsCostsNoOtherRow() {
    Random random = new Random(1);
    IntFunction<String> time =
        i ->
            START
                .plusMillis(
                    10_000L * i
                        + (i == 0 ? 0 : random.nextInt(-4000, 4000))
                        + (i == 70 ? 31_536_000_000L : 0))
                .toString();
    Loaded loaded = read(table("time", ROWS, time));
    assertThat(loaded.channel("a"))
        .containsExactly(
            IntStream.range(0, ROWS).mapToDouble(i -> value(i == 70 ? 69 : i)).toArray());
    assertThat(loaded.warned()).contains("line 72: The time is far");
  }

  @Test
  void theOldValueThatStoodAtTheStartOfAnExportStandsWithoutLengtheningIt() {
    Loaded loaded =
        read(
            export("time", ROWS, i -> START.plusSeconds(60L * i).toString())
                + "2023-01-01T00:00:00Z,target,7.5\n",
            "levels",
            Double.toString(1 / 60.0));
    assertThat(loaded.began()).contains(START);
    assertThat(loaded.channel("target")).hasSize(ROWS).containsOnly(7.5);
  }

  @Test
  void aPauseThatRowsFollowIsAGap() {
    IntPredicate paused = i -> i >= 50 && i < 5000;
    assertWhole(
        read("time,a,b\n" + rows(5020, i -> paused.test(i) ? "#" : i / 10.0 + "," + values(i))),
        5020,
        10,
        paused);
  }

  @Test
  void rowsOfTwoClocksInTurnAreRefused() {
    refused(table("time", 900, i -> format("%.1f", i / 10.0 + (i > 300 && i % 3 == 0 ? 1e6 : 0))))
        .hasMessageContainingAll("far from those around it", "So are many");
  }
}
