package org.sensorsieve.core.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

class WindowingTest {
  private static final List<String> SENSORS = List.of("a", "b", "c", "d", "e", "f", "g", "h");
  private static final Model MODEL =
      new Model(
          SENSORS,
          List.of(),
          100,
          100,
          List.of(),
          new TrainingReport(0, List.of(), List.of(), List.of(), List.of()));

  private final Windowing windowing = new Windowing(MODEL, 400);

  @Test
  void sensorsAreMatchedByNameWhateverTheirOrderAndCase() {
    List<Cut> cuts =
        windowing.add(List.of("H", "extra", "b"), rows(100, 0, 900, (s, i) -> s), false);
    assertThat(cuts).hasSize(2);
    assertThat(cuts.get(1).window().value(7, 0)).isEqualTo(0);
    assertThat(cuts.get(1).window().value(1, 0)).isEqualTo(2);
    assertThat(cuts.get(1).window().start()).isEqualTo(Instant.ofEpochSecond(4));
    assertThat(cuts.get(1).absent()).containsExactlyInAnyOrder(0, 2, 3, 4, 5, 6);
  }

  @Test
  void noColumnStandsForTwoSensors() {
    assertThat(Windowing.match(List.of("a", "A", "b_1", "B_1"), List.of("A", "b 1")))
        .containsExactly(-1, 0, 1, -1);
  }

  @ParameterizedTest
  @CsvSource({"98.9, true", "99.1, false", "100.9, false", "250, false"})
  void aRateWithinOnePercentPassesForTheModels(double rate, boolean tooSlow) {
    assertThat(Windowing.tooSlow(rate, MODEL)).isEqualTo(tooSlow);
  }

  @Test
  void fasterDataIsResampledWithoutDelayOrAlias() {
    List<Cut> cuts = new ArrayList<>();
    for (int from = 0; from < 4000; from += 50) {
      cuts.addAll(
          windowing.add(
              SENSORS,
              rows(250, from, from + 50, (s, i) -> tone(3, i / 250) + tone(90, i / 250)),
              false));
    }
    Window window = cuts.get(2).window();
    assertThat(window.start()).isEqualTo(Instant.ofEpochSecond(8));
    for (int i = 0; i < 400; i++) {
      assertThat(window.value(0, i)).isCloseTo(tone(3, 8 + i / 100.0), within(0.002));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "300, 350, 0+400 400+400",
    "300, 351, 0+300 351+400 751+49?",
    "100, 300, 0+100? 300+400 700+100?",
    "0, 30, 30+400 430+370",
    "380, 420, 0+400 400+400"
  })
  void aShortGapStaysInItsWindowAndALongOneEndsIt(int from, int to, String expected) {
    List<Cut> cuts =
        new ArrayList<>(
            windowing.add(
                SENSORS, rows(100, 0, 800, (s, i) -> i >= from && i < to ? Double.NaN : i), false));
    cuts.addAll(windowing.end());
    assertThat(spans(cuts)).isEqualTo(expected);
  }

  @Test
  void aClockThatWasSetBackEndsTheWindow() {
    windowing.add(SENSORS, rows(100, 1000, 1300, (s, i) -> i), false);
    assertThat(spans(windowing.add(SENSORS, rows(100, 0, 400, (s, i) -> i), true)))
        .isEqualTo("1000+300 0+400");
  }

  @ParameterizedTest
  @CsvSource({"950, 0+400 400+550", "1000, 0+400 400+400 800+200", "150, 0+150?"})
  void theShortEndOfAFileJoinsTheWindowBeforeIt(int length, String expected) {
    List<Cut> cuts = new ArrayList<>();
    Windowing.read(Recording.of("r", SENSORS, rows(100, 0, length, (s, i) -> i)), MODEL, cuts::add);
    assertThat(spans(cuts)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "a short silence is bridged, 1, 100, 130, 1, 0, true",
    "a long silence is an outage, 1, 100, 200, 1, 1, true",
    "scattered losses of one sensor are left to the screen, 1, 0, 400, 3, 0, true",
    "those that a logger's sensors share are an outage, 3, 0, 400, 3, 3, true",
    "a few in all sensors are bridged, 8, 0, 400, 10, 0, true",
    "many in all sensors leave nothing to judge, 8, 0, 400, 3, 8, false"
  })
  void anOutageIsToldFromADropout(
      String story, int sensors, int from, int to, int every, int absent, boolean judgeable) {
    Cut cut =
        windowing
            .add(
                SENSORS,
                rows(
                    100,
                    0,
                    410,
                    (s, i) -> s < sensors && i > from && i < to && i % every == 0 ? Double.NaN : 1),
                false)
            .get(0);
    assertThat(cut.absent()).as(story).hasSize(absent);
    assertThat(cut.judgeable()).as(story).isEqualTo(judgeable);
  }

  @Test
  void afterARestartTheWindowWaitsForItsSensors() {
    windowing.restart(Set.of(0, 1), Duration.ofSeconds(1));
    assertThat(
            spans(
                windowing.add(
                    SENSORS,
                    rows(100, 0, 500, (s, i) -> s == 0 || (s == 1 && i >= 70) ? 1 : Double.NaN),
                    false)))
        .isEqualTo("70+400");
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 250})
  void windowsDependNeitherOnThePiecesNorOnHowAGapIsTold(double rate) {
    SplittableRandom random = new SplittableRandom(1);
    BitSet empty = new BitSet();
    random.ints(12, 0, 9000).forEach(from -> empty.set(from, from + random.nextInt(1, 200)));
    DoubleBinaryOperator value = (s, i) -> empty.get((int) i) ? Double.NaN : tone(s + 1, i / rate);
    List<Cut> whole = windowing.add(SENSORS, rows(rate, 0, 10_000, value), false);

    Windowing live = new Windowing(MODEL, 400);
    List<Cut> pieces = new ArrayList<>();
    for (int from = 0, end = 0; from < 10_000; from = empty.nextClearBit(end)) {
      boolean afterGap = from > end;
      end = Math.min(10_000, from + random.nextInt(1, 90));
      pieces.addAll(live.add(SENSORS, rows(rate, from, end, value), afterGap));
    }
    assertThat(whole).hasSizeGreaterThan(8);
    assertThat(spans(pieces)).isEqualTo(spans(whole));
    for (int c = 0; c < whole.size(); c++) {
      assertThat(Arrays.equals(pieces.get(c).window().channel(2), whole.get(c).window().channel(2)))
          .isTrue();
    }
  }

  /** Each as "first sample+length", with a question mark if it cannot be judged. */
  private static String spans(List<Cut> cuts) {
    return cuts.stream()
        .map(
            cut ->
                cut.window().start().toEpochMilli() / 10
                    + "+"
                    + cut.window().length()
                    + (cut.judgeable() ? "" : "?"))
        .collect(Collectors.joining(" "));
  }

  private static double tone(double hertz, double seconds) {
    return Math.sin(2 * Math.PI * hertz * seconds);
  }

  private static Window rows(double rate, int from, int to, DoubleBinaryOperator value) {
    double[][] channels = new double[SENSORS.size()][to - from];
    for (int s = 0; s < channels.length; s++) {
      for (int i = from; i < to; i++) {
        channels[s][i - from] = value.applyAsDouble(s, i);
      }
    }
    return Window.adopt(Instant.EPOCH.plusNanos(Math.round(from * 1e9 / rate)), rate, channels);
  }

  @Test
  void levelsAreAveragedAndAGapOfAFewRowsStaysInAWindowThatIsJudged() {
    Model slow =
        new Model(
            SENSORS,
            List.of(),
            1,
            3,
            List.of(),
            List.of(),
            MODEL.report(),
            ModelKind.SLOW,
            List.of(),
            List.of());
    List<Cut> cuts =
        new Windowing(slow, 12)
            .add(SENSORS, rows(10, 0, 120, (s, i) -> i >= 40 && i < 80 ? Double.NaN : i), false);

    assertThat(cuts).singleElement().matches(cut -> cut.judgeable() && cut.absent().isEmpty());
    assertThat(cuts.get(0).window().channel(0))
        .startsWith(4.5, 14.5, 24.5, 34.5, Double.NaN)
        .endsWith(Double.NaN, 84.5, 94.5, 104.5, 114.5);
  }
}
