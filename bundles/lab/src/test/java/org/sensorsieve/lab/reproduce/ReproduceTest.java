package org.sensorsieve.lab.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.Spread;

class ReproduceTest {
  private static final Effort TINY = new Effort(3, 1, 1, 1, List.of(0, 30));

  @TempDir Path folder;

  @Test
  void theReportHoldsPlotsAndClaimsAndKeepsAFilesNameAsText() throws IOException {
    Set<Experiment> some = EnumSet.complementOf(EnumSet.of(Experiment.PRIORS));

    ReproduceVerb.reproduce(
        setup("<b>x</b>", 40), some, folder, new PrintWriter(new StringWriter()));

    String page = Files.readString(folder.resolve(Report.PAGE));
    assertThat(page)
        .contains(
            "&lt;b&gt;x&lt;/b&gt;",
            "<polyline",
            "Two faults, Kobayashi",
            "id='rival'",
            "id='orders'")
        .doesNotContain("<b>x", "NaN", "http", "was not run");
    assertThat(Files.readAllLines(folder.resolve("cgt.csv")))
        .startsWith("statistic,fault,tests,log2 threshold,detection %,false alarms %")
        .hasSize(1 + 2 * 4 * 5 * 13)
        .contains("calibrated,noise,16,0,100,0");
  }

  @Test
  void oneSeedGivesTheSameNumbers() {
    assertThat(Experiment.JOINT.run(setup("a", 30)).get(0).rows)
        .isNotEmpty()
        .isEqualTo(Experiment.JOINT.run(setup("a", 30)).get(0).rows);
  }

  @Test
  void tooLittleDataIsRefusedBeforeAnythingIsWritten() {
    assertThatThrownBy(
            () ->
                ReproduceVerb.reproduce(
                    setup("a", 0.2),
                    EnumSet.allOf(Experiment.class),
                    folder,
                    new PrintWriter(new StringWriter())))
        .isInstanceOf(InputException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void addedNoiseHasItsShareOfTheVarianceHoweverTheRecordingIsRead() {
    Recording clean = setup("a", 40).data;
    NoisyRecording noisy = NoisyRecording.of(clean, 2, 0.3, 1);
    double[] signal = all(clean, 8000).channel(1);
    double[] sum = all(noisy, 8000).channel(1);
    double[] noise = IntStream.range(0, sum.length).mapToDouble(t -> sum[t] - signal[t]).toArray();

    assertThat(Math.pow(Spread.of(noise).sigma() / Spread.of(signal).sigma(), 2))
        .isCloseTo(0.3, within(0.02));
    assertThat(all(noisy, 777).channel(1)).isEqualTo(sum);
  }

  private static Window all(Recording recording, int rows) {
    List<Window> parts = new ArrayList<>();
    recording.read(rows, parts::add);
    return parts.stream().reduce(Window::append).orElseThrow();
  }

  private static Setup setup(String name, double seconds) {
    Bridge bridge = Bridge.builder().sensors(8).traffic(0).build();
    Recording data =
        Recording.of(name, bridge.sensors(), bridge.start(1).next((int) (200 * seconds)));
    return new Setup(Services.load(Engine.class), data, TINY, 1);
  }
}
