package org.sensorsieve.lab.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.lab.bridge.Warmth;
import picocli.CommandLine;

class SlowEvaluationTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  /** A file's name is the seed of its weather. */
  private int evaluate(String... arguments) {
    EvaluateVerb verb = new EvaluateVerb();
    verb.readWith(
        file ->
            Recording.of(
                file.toString(),
                Warmth.NAMES,
                new Warmth(900, Long.parseLong(file.toString())).next(1000)));
    return new CommandLine(verb)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err, true))
        .execute(arguments);
  }

  @Test
  void slowTagsGetABiasARampAndAGainInTheChosenSensorsWithTheDelayInRows() {
    assertThat(evaluate("2", "--train", "1", "--faulty", "t3,B1", "--json")).isZero();

    List<JsonObject> faults =
        JsonParser.parseString(out.toString())
            .getAsJsonObject()
            .getAsJsonArray("faults")
            .asList()
            .stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    assertThat(faults)
        .extracting(fault -> fault.get("fault").getAsString())
        .containsExactly("bias:0.5", "ramp:1", "gain:0.7");
    assertThat(faults)
        .allSatisfy(
            fault -> {
              assertThat(fault.getAsJsonObject("alone").get("count").getAsInt()).isEqualTo(2);
              assertThat(fault.getAsJsonArray("turns")).hasSize(2);
            });
    assertThat(faults.get(0).get("longestDelayRows").getAsDouble()).isCloseTo(24, within(1e-6));
  }

  @Test
  void anUnknownSensorAndAStrategyForVibrationAreRefusedByName() {
    assertThat(evaluate("2", "--train", "1", "--faulty", "T9")).isNotZero();
    assertThat(evaluate("2", "--strategy", "kobayashi")).isNotZero();
    assertThat(err.toString()).contains("--faulty names \"T9\"", "these tags are slow");
  }
}
