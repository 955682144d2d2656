package org.sensorsieve.diagnosis.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

class ScreenTest {
  private static final int LENGTH = 2048;
  private static final List<String> NAMES = List.of("a", "b", "c", "d", "e");
  private static final Screen SCREEN =
      new Screen(
          new Model(
              NAMES,
              Collections.nCopies(5, 1.0),
              100,
              512,
              List.of(),
              new TrainingReport(0, List.of(), List.of(), List.of(), List.of())),
          Collections.nCopies(5, new TrainedShape(0, 1, 1e-6, 1, 0)));

  @ParameterizedTest
  @CsvSource({
    "healthy, 1, passes",
    "few gaps, 1, passes",
    "silent, 1, unknown",
    "falls silent, 1, unknown",
    "many gaps, 1, dropout",
    "many gaps, 5, unknown",
    "held, 1, stuck",
    "held, 4, unknown",
    "clipped, 1, nonlinear",
    "leaps, 1, offset",
    "one wild value, 1, spike"
  })
  void itTakesOutWhatNeedsNoModel(String trouble, int sensors, String expected) {
    Random random = new Random(1);
    double[][] channels = new double[5][LENGTH];
    for (int s = 0; s < 5; s++) {
      for (int t = 0; t < LENGTH; t++) {
        double value = Math.sin(0.05 * t + s) + 0.01 * random.nextGaussian();
        channels[s][t] =
            s >= sensors
                ? value
                : switch (trouble) {
                  case "few gaps" -> t % 20 == 3 ? Double.NaN : value;
                  case "silent" -> Double.NaN;
                  case "falls silent" -> t > LENGTH / 2 ? Double.NaN : value;
                  case "many gaps" -> t % 3 == 1 ? Double.NaN : value;
                  case "held" -> t > LENGTH / 2 ? 0.25 : value;
                  case "clipped" -> Math.min(0.8, value);
                  case "leaps" -> t > LENGTH / 2 ? value + 100 : value;
                  case "one wild value" -> t == LENGTH / 2 ? 100 : value;
                  default -> value;
                };
      }
    }
    Map<Integer, Screened> out =
        SCREEN.apply(
            Window.adopt(Instant.EPOCH, 100, channels),
            List.of(0, 1, 2, 3, 4),
            s -> Level.at(0),
            s -> 1);
    assertThat(
            Optional.ofNullable(out.get(0))
                .map(s -> s.verdict().fault().map(f -> f.kind().label()).orElse("unknown"))
                .orElse("passes"))
        .isEqualTo(expected);
    assertThat(out.keySet()).allMatch(s -> s < sensors);
    assertThat(out.values().stream().anyMatch(s -> s.step().isPresent()))
        .isEqualTo(trouble.equals("leaps"));
  }

  @ParameterizedTest
  @CsvSource({"3, 1, 0, true", "3, 1, 3, false", "0.1, 1, 0, false", "0, 1, 0, false"})
  void aStepIsSuddenAndUnshared(double height, int rise, double shared, boolean found) {
    Random random = new Random(2);
    double[] motion = random.doubles(LENGTH, -1, 1).toArray();
    IntToDoubleFunction ramp = t -> Math.max(0, Math.min(1, (t - 899.0) / rise));
    Optional<Step> step =
        Step.find(
            IntStream.range(0, LENGTH)
                .mapToDouble(
                    t -> motion[t] + height * ramp.applyAsDouble(t) + 0.01 * random.nextGaussian())
                .toArray(),
            IntStream.range(0, LENGTH)
                .mapToDouble(t -> motion[t] + shared * ramp.applyAsDouble(t))
                .toArray());
    assertThat(step.map(Step::at)).isEqualTo(found ? Optional.of(900) : Optional.empty());
  }
}
