package org.sensorsieve.diagnosis.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;

class LevelScreenTest {
  private static final int ROWS = 60;
  private static final List<Integer> ALL = List.of(0, 1, 2, 3, 4);
  private static final LevelScreen SCREEN =
      new LevelScreen(
          new Model(ALL.stream().map(String::valueOf).toList(), List.of(), 1, 3, List.of(), null),
          Collections.nCopies(5, new TrainedShape(20, 1, 0.01, 2, 0)));

  /** The first so many sensors hold a value from a row on, or are moved by it. */
  @ParameterizedTest
  @CsvSource({
    "1, 40, true, 20, false, none",
    "1, 30, true, 20, false, stuck",
    "2, 30, true, 20, false, unknown",
    "1, 45, true, 20, true, stuck",
    "1, 50, true, NaN, false, unknown",
    "1, 56, true, NaN, false, none",
    "1, 55, false, 10, false, none",
    "1, 55, false, 50, false, offset",
    "2, 55, false, 50, false, none",
    "2, 55, false, 8000, false, offset",
    "3, 55, false, 8000, false, none"
  })
  void theScreenTakesOutWhatNeedsNoModel(
      int sensors, int from, boolean held, double value, boolean wasStuck, String expected) {
    double[][] channels = new double[ALL.size()][ROWS];
    for (int s : ALL) {
      Arrays.setAll(
          channels[s],
          t ->
              s < sensors && t >= from && held
                  ? value
                  : 20 + Math.sin(t / 5.0 + s + 1) + (s < sensors && t >= from ? value : 0));
    }
    Map<Integer, Screened> found =
        SCREEN.apply(
            Window.adopt(Instant.EPOCH, 1, channels),
            ROWS - 12,
            ALL,
            s -> Level.at(20),
            s -> wasStuck && s == 0);
    assertThat(
            Optional.ofNullable(found.get(0))
                .map(
                    screened ->
                        screened.verdict().fault().map(f -> f.kind().label()).orElse("unknown"))
                .orElse("none"))
        .isEqualTo(expected);
    assertThat(found.keySet()).allMatch(s -> s < sensors);
  }
}
