package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.itests.accuracy.Trained.faulty;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.TrainingOptions;

/** A user's own matrices, with a measured input that drives them. */
class SuppliedModelIT {
  private static final String MATRICES =
      """
      {"rate": 50, "sensors": ["a", "b", "c", "d"], "inputs": ["force"],
       "A": [[0.9, -0.3], [0.3, 0.9]], "B": [[1], [0]],
       "C": [[1, 0], [0, 1], [1, 1], [2, -1]],
       "Q": [[0.01, 0], [0, 0]],
       "R": [[0.01, 0, 0, 0], [0, 0.01, 0, 0], [0, 0, 0.01, 0], [0, 0, 0, 0.01]]}
      """;

  @TempDir Path folder;

  @Test
  void itFindsAFaultAndTakesTheInputOnTrust() throws IOException {
    Trained trained = train(MATRICES);
    assertThat(trained.model().report().modes())
        .singleElement()
        .satisfies(
            mode ->
                assertThat(mode.frequency())
                    .isCloseTo(
                        Math.hypot(Math.log(0.9) / 2, Math.atan2(1, 3)) * 50 / (2 * Math.PI),
                        within(1e-6)));
    assertThat(trained.check(simulate(2)).statuses())
        .containsExactly(Status.OK, Status.OK, Status.OK, Status.OK, Status.UNKNOWN);
    assertThat(trained.check(faulty(simulate(2), 2, FaultKind.GAIN)).flags).containsOnlyKeys("c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[[0.9, -0.3]|[[1.9, -0.3]|not stable",
        "[2, -1]]|[2]]|C must have 4 rows of 2",
        "\"Q\": [[0.01|\"Q\": [[-1|positive semi-definite",
        "50|60|60.0 Hz",
        "\"d\"|\"e\"|e is missing",
        "\"B\"|\"G\"|\"G\" is not a key",
        "{|[|not a JSON object"
      })
  void wrongMatricesAreRefusedWithTheCause(String right, String wrong, String cause) {
    assertThatThrownBy(() -> train(MATRICES.replace(right, wrong)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  private Trained train(String json) throws IOException {
    Path file = Files.writeString(folder.resolve("matrices.json"), json);
    return Trained.on(
        new TrainingOptions(OptionalInt.empty(), Optional.of(file), Runnable::run),
        Recording.of("rig", List.of("a", "b", "c", "d", "force"), simulate(1)));
  }

  private static Window simulate(long seed) {
    Random random = new Random(seed);
    double[][] channels = new double[5][8192];
    double x = 0;
    double y = 0;
    for (int t = 0; t < 8192; t++) {
      double[] exact = {x, y, x + y, 2 * x - y};
      for (int s = 0; s < 4; s++) {
        channels[s][t] = exact[s] + 0.1 * random.nextGaussian();
      }
      channels[4][t] = 3 * random.nextGaussian();
      double next = 0.9 * x - 0.3 * y + channels[4][t] + 0.1 * random.nextGaussian();
      y = 0.3 * x + 0.9 * y;
      x = next;
    }
    return Window.adopt(Instant.EPOCH, 50, channels);
  }
}
