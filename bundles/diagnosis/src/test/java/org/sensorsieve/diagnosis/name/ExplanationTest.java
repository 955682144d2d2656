package org.sensorsieve.diagnosis.name;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

class ExplanationTest {
  /** Each reading is symptom:value:power, with an error of 0.01 for a gain and 0.1 for the rest. */
  @ParameterizedTest
  @CsvSource({
    "GAIN:-0.04:0.002 NOISE:0.3:0.001, false, none",
    "GAIN:-0.06:0.004, false, none",
    "GAIN:-0.06:0.004 BAND:2:0.003, false, none",
    "GAIN:-0.06:0.004 SPIKE:2:0.0001, false, spike",
    "GAIN:-0.357:0.09 NOISE:2:0.02 DRIFT:2:0.05 BAND:3:0.08, false, gain",
    "GAIN:0:0 FLIP:2:4 NOISE:5:1, false, flip",
    "GAIN:-0.08:0.006 LAG:3:0.5 BAND:3:0.3, false, lag",
    "GAIN:0:0 LAG:0.4:0.01, false, none",
    "GAIN:0:0 LAG:0.4:0.2 BAND:3:0.1, false, lag",
    "GAIN:0.03:0.001 NOISE:4:0.5 DRIFT:3:0.03 BAND:4:0.12, false, noise",
    "GAIN:0:0 NOISE:4:0.05 SPIKE:1:0.001, true, spike",
    "GAIN:0:0 NOISE:0:0 DRIFT:2:0.04 BAND:3:0.03, false, drift",
    "GAIN:0:0 CREST:0.6:0.001 SPIKE:3:0.0005 NOISE:1:0.0008, false, nonlinear",
    "GAIN:0:0 NOISE:0.1:0.001 BAND:3:0.1, false, other",
    "GAIN:0:0 ASTRAY:0.9:2 DRIFT:3:1.9 BAND:3:1, false, other",
    "GAIN:0:0 ASTRAY:0.6:0.01 NOISE:4:0.1, false, noise",
    "GAIN:0:0 ASTRAY:1.9:4 FLIP:2:4, false, flip",
    "GAIN:0:0 ASTRAY:1.2:3 LAG:9:2, false, lag",
    "GAIN:-5:1 ASTRAY:0.9:1, false, gain",
    "FADE:9:1, false, gain"
  })
  void theKindIsTheOneThatExplainsMost(String readings, boolean impulsive, String kind) {
    Map<Symptom, Reading> evidence = new HashMap<>();
    for (String reading : readings.split(" ")) {
      String[] parts = reading.split(":");
      evidence.put(
          Symptom.valueOf(parts[0]),
          Reading.of(
              1,
              Double.parseDouble(parts[1]),
              0,
              parts[0].equals("GAIN") ? 0.01 : 0.1,
              Double.parseDouble(parts[2]),
              1));
    }
    Symptoms symptoms = new Symptoms(evidence, 1);
    assertThat(
            Explanation.of(
                    symptoms,
                    new Observation.Member(symptoms, 0, new Band(0.125, 0.25), impulsive),
                    5,
                    0.05)
                .map(fault -> fault.kind().label())
                .orElse("none"))
        .isEqualTo(kind);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 700, 1500})
  void theOnsetIsWhereTheDifferenceGrew(int onset) {
    Random random = new Random(1);
    double[] reading =
        IntStream.range(0, 2048)
            .mapToDouble(t -> (t < onset ? 0.1 : 1) * random.nextGaussian())
            .toArray();
    Window signals = Window.adopt(Instant.EPOCH, 1, new double[][] {reading, new double[2048]});
    assertThat(Onset.of(new Observation.Comparison(signals, 0.1), Band.ALL).getEpochSecond())
        .isCloseTo(onset, within(5L));
  }
}
