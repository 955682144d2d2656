package org.sensorsieve.lab.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.signal.Samples;
import picocli.CommandLine;

class SimulateVerbTest {
  @TempDir Path folder;

  private int simulate(String... arguments) {
    return new CommandLine(new SimulateVerb())
        .setOut(new PrintWriter(new StringWriter()))
        .setErr(new PrintWriter(new StringWriter()))
        .execute(arguments);
  }

  @Test
  void writesTheBridgeWithAFaultFromAThirdOfTheWayOn() throws IOException {
    Path file = folder.resolve("a.csv");
    simulate("--out", file.toString(), "--seconds=3", "--sensors=2", "--fault=S02=dropout");
    List<String> lines = Files.readAllLines(file);
    assertThat(lines).hasSize(601).startsWith("time,S01,S02");
    assertThat(lines.get(200)).startsWith("0.995,");
    assertThat(Double.parseDouble(lines.get(200).replaceAll(".*,", "")))
        .isCloseTo(
            Bridge.builder().sensors(2).build().start(1).next(200).value(1, 199), within(1e-4));
    assertThat(lines.get(201)).startsWith("1,").endsWith(",");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--seconds=0", "--seconds=1e12", "--fault=S99=spike", "--fault=S01=x"})
  void aWrongOptionLeavesAnEarlierFileAlone(String option) throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "earlier");
    assertThat(simulate("--out", file.toString(), option)).isNotZero();
    assertThat(file).hasContent("earlier");
  }

  @Test
  void slowTagsAreBlankBetweenTheirReadingsAndARampEndsAtItsSize() throws IOException {
    Path file = folder.resolve("a.csv");
    simulate(
        "--out",
        file.toString(),
        "--seconds=30",
        "--rate=10",
        "--sensors=1",
        "--slow=1",
        "--fault=T1=ramp:2");
    List<String> lines = Files.readAllLines(file);
    double[] healthy = new Warmth(1, 1).next(30).channel(0);

    assertThat(lines)
        .hasSize(302)
        .startsWith("time,S01,T1,T2,T3,T4,T5,T6,B1,B2", "s,mm/s²,°C,°C,°C,°C,°C,°C,mm,mm");
    assertThat(lines.get(3)).endsWith(",,,,,,,,");
    assertThat(Double.parseDouble(lines.get(2 + 90).split(",", -1)[2]))
        .isCloseTo(healthy[9], within(1e-4));
    assertThat(Double.parseDouble(lines.get(2 + 290).split(",", -1)[2]))
        .isCloseTo(healthy[29] + 2 * Samples.deviation(healthy), within(1e-4));
  }
}
