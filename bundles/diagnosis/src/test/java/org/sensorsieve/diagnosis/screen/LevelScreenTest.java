package org.sensorsieve.diagnosis.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.HeldOut;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

class LevelScreenTest {
  private static final int SENSORS = 6;
  private static final int ROWS = 60;
  private static final int PAST = ROWS - 12;
  private static final List<Integer> ALL = IntStream.range(0, SENSORS).boxed().toList();

  /** Five thermometers that follow one daily swing, and a sixth tag that follows nothing. */
  private static final LevelScreen AIR = screen(air(0, 3000));

  /** The first so many sensors hold a value from a row on, or are moved by it. */
  @ParameterizedTest
  @CsvSource({
    "1, 40, true, 20, false, none",
    "1, 20, true, 20, false, stuck",
    "2, 20, true, 20, false, stuck",
    "4, 20, true, 20, false, stuck",
    "6, 20, true, 20, false, unknown",
    "1, 45, true, 20, true, stuck",
    "1, 50, true, NaN, false, unknown",
    "1, 56, true, NaN, false, none",
    "1, 55, false, 1, false, none",
    "1, 55, false, 10, false, offset",
    "1, 55, false, 200, false, offset",
    "4, 55, false, 10, false, none",
    "2, 55, false, 8000, false, offset",
    "4, 55, false, 8000, false, none"
  })
  void theScreenTakesOutWhatNeedsNoModel(
      int sensors, int from, boolean held, double value, boolean wasStuck, String expected) {
    double[][] channels = air(3000, ROWS);
    for (int s = 0; s < sensors; s++) {
      for (int t = from; t < ROWS; t++) {
        channels[s][t] = held ? value : channels[s][t] + value;
      }
    }
    Map<Integer, Screened> found = apply(AIR, channels, wasStuck);
    assertThat(outcome(found.get(0))).isEqualTo(expected);
    assertThat(found.keySet()).allMatch(s -> s < sensors);
  }

  @Test
  void aTagThatKeepsItsValueForAWhileAfterAnOutageOfAllIsNotStuck() {
    double[][] channels = air(3000, ROWS);
    for (int s = 0; s < SENSORS; s++) {
      Arrays.fill(channels[s], 0, s == 5 ? ROWS : ROWS - 4, channels[s][0]);
    }
    assertThat(outcome(apply(AIR, channels, false).get(5))).isEqualTo("unknown");

    double[][] alone = air(3000, ROWS);
    alone[5] = channels[5];
    assertThat(outcome(apply(AIR, alone, false).get(5))).isEqualTo("stuck");
  }

  @Test
  void aLeapThatIsOverStillCountsInTheNextWindowAndALoneRowNever() {
    double[][] channels = air(3000, ROWS);
    IntStream.range(40, 44).forEach(t -> channels[0][t] += 30);
    channels[1][55] += 30;
    Map<Integer, Screened> found = apply(AIR, channels, false);
    assertThat(found).containsOnlyKeys(0);
    assertThat(found.get(0).verdict().fault().orElseThrow())
        .extracting(Fault::kind, Fault::onset)
        .containsExactly(FaultKind.SPIKE, Instant.ofEpochSecond(40));
    assertThat(found.get(0).step()).isEmpty();
  }

  @Test
  void aTagWithoutFollowersMustLeaveItsRangeAndDoSoAlone() {
    double[][] channels = air(3000, ROWS);
    IntStream.range(55, ROWS).forEach(t -> channels[5][t] += 25);
    assertThat(outcome(apply(AIR, channels, false).get(5))).isEqualTo("offset");
    IntStream.range(55, ROWS).forEach(t -> IntStream.range(0, 5).forEach(s -> channels[s][t] += 5));
    assertThat(apply(AIR, channels, false)).isEmpty();
  }

  @Test
  void aCalmIsNoFaultButACupThatRestsInTheWindIs() {
    LevelScreen cups = screen(wind(3000, t -> 4 + 5 * Math.sin(t / 40.0)));
    assertThat(apply(cups, wind(ROWS, t -> -1), false)).isEmpty();
    double[][] iced = wind(ROWS, t -> t < 45 ? -1 : 6 + Math.sin(t));
    IntStream.range(0, 3).forEach(s -> Arrays.fill(iced[s], 0.4));
    Map<Integer, Screened> found = apply(cups, iced, false);
    assertThat(found).containsOnlyKeys(0, 1, 2);
    assertThat(found.get(0).verdict().fault().orElseThrow())
        .extracting(Fault::kind, Fault::onset)
        .containsExactly(FaultKind.STUCK, Instant.ofEpochSecond(45));
  }

  @Test
  void waterThatMeetsItsFreezingPointForTheFirstTimeIsNotStuck() {
    double[][] training = air(0, 3000);
    double[][] channels = air(3000, ROWS);
    for (int t = 0; t < ROWS; t++) {
      for (int s = 0; s < 5; s++) {
        channels[s][t] = s == 0 ? 17.05 : 16.5 + Math.sin(t / 5.0) / 2;
      }
    }
    assertThat(apply(screen(training), channels, false)).isEmpty();
  }

  @Test
  void aSensorThatWasFrozenForMostOfTheTrainingIsStillFound() {
    double[][] training = air(0, 3000);
    for (int t = 0; t < 3000; t++) {
      training[0][t] = t % 300 < 90 ? training[0][t] : training[0][t - 1];
    }
    double[][] channels = air(3000, ROWS);
    Arrays.fill(channels[0], 20);
    assertThat(outcome(apply(screen(training), channels, false).get(0))).isEqualTo("stuck");
  }

  private static double[][] air(int first, int rows) {
    Random random = new Random(first);
    double[][] channels = new double[SENSORS][rows];
    for (int s = 0; s < SENSORS; s++) {
      for (int t = 0; t < rows; t++) {
        channels[s][t] =
            20
                + (s < 5
                    ? 3 * Math.sin((first + t) / 23.0) + 0.05 * random.nextGaussian()
                    : 0.5 * random.nextGaussian());
      }
    }
    return channels;
  }

  /** Cups that stop at 0.4. */
  private static double[][] wind(int rows, IntToDoubleFunction speed) {
    Random random = new Random(rows);
    double[][] channels = new double[SENSORS][];
    Arrays.setAll(
        channels,
        s ->
            IntStream.range(0, rows)
                .mapToDouble(
                    t -> Math.max(0.4, speed.applyAsDouble(t) + 0.2 * random.nextGaussian()))
                .toArray());
    return channels;
  }

  private static LevelScreen screen(double[][] training) {
    List<Double> scales = Arrays.stream(training).map(Samples::deviation).toList();
    double[][] scaled = new double[SENSORS][];
    Arrays.setAll(scaled, s -> Arrays.stream(training[s]).map(v -> v / scales.get(s)).toArray());
    Zone zone =
        new Zone(
            ALL,
            SENSORS,
            0,
            0,
            StateSpace.NONE,
            List.of(
                new Fold(
                    StateSpace.NONE, List.of(HeldOut.of(Window.adopt(Instant.EPOCH, 1, scaled))))));
    return new LevelScreen(
        new Model(
            ALL.stream().map(String::valueOf).toList(),
            scales,
            1,
            3,
            List.of(zone),
            new TrainingReport(0, List.of(), List.of(), List.of(), List.of())));
  }

  private static Map<Integer, Screened> apply(
      LevelScreen screen, double[][] channels, boolean wasStuck) {
    return screen.apply(
        Window.adopt(Instant.EPOCH, 1, channels),
        PAST,
        ALL,
        s ->
            new LevelScreen.Known(
                Level.at(20).seen(Samples.mean(channels[s], 24, 36), 1).sawHealthy(),
                wasStuck && s == 0,
                false,
                0));
  }

  private static String outcome(Screened screened) {
    return screened == null
        ? "none"
        : screened.verdict().fault().map(f -> f.kind().label()).orElse("unknown");
  }
}
