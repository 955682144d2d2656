package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.cli.Main;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;

/** Seeded records with faults, gaps and absent sensors. {@code -Dseeds=20} tries more of them. */
class ReplayTest extends RealRig {
  private static final int WINDOWS = 14;

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Integer.getInteger("seeds", 2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aReplayOverTheLivePathEqualsCheck(long seed) throws IOException {
    double[][] data = record(seed);
    List<Diagnosis> expected = ofFile(data);
    configure();
    replay(data, data[0].length, seed % 2 == 0);
    awaitJudged(expected.get(expected.size() - 1).end());

    assertSameRounds(expected);
    List<String> flagged =
        monitor().journal(1000).stream()
            .filter(entry -> entry.event().equals("faulty"))
            .map(JournalRecord::sensor)
            .distinct()
            .toList();
    assertThat(flaggedByCheck(data)).isNotEmpty().containsExactlyInAnyOrderElementsOf(flagged);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRestartBetweenAnyTwoWindowsChangesNoLaterVerdict(long seed) {
    double[][] data = record(seed);
    List<Diagnosis> expected = ofFile(data);
    configure();
    for (Diagnosis round : expected) {
      sample = row(round.start());
      replay(data, row(round.end()), true);
      if (row(round.end()) - row(round.start()) < WINDOW) {
        // It ends at a break, which the first rows after it reveal.
        sample += 2 * WINDOW;
        replay(data, (int) sample + 300, true);
      }
      awaitJudged(round.end());
      assertThat(monitor().status().sensors())
          .extracting(sensor -> sensor.verdict().status())
          .isEqualTo(round.verdicts().stream().map(Verdict::status).toList());
      restart();
    }
    assertSameRounds(expected);
  }

  private void assertSameRounds(List<Diagnosis> expected) {
    assertThat(rounds)
        .extracting(Diagnosis::start)
        .isEqualTo(expected.stream().map(Diagnosis::start).toList());
    for (int r = 0; r < expected.size(); r++) {
      // The last digits depend on what the engine has cached.
      assertThat(List.of(rounds.get(r).verdicts(), rounds.get(r).assurances()))
          .as("round %d", r)
          .usingRecursiveComparison()
          .withEqualsForType(
              (one, other) -> one.equals(other) || Math.abs(one - other) < 1e-6, Double.class)
          .isEqualTo(List.of(expected.get(r).verdicts(), expected.get(r).assurances()));
    }
  }

  /**
   * Two faults, of which one misses every other window; a silence of a third sensor; and a short
   * and a long gap in all. It ends with a whole window.
   */
  private static double[][] record(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] data = healthy(WINDOWS, 100 + seed);
    int[] picked = random.ints(0, data.length).distinct().limit(3).toArray();
    double sigma = deviation(data[picked[0]]);
    List<DoubleUnaryOperator> faults =
        List.of(x -> x + 3 * sigma, x -> 0.7 * x, x -> x + random.nextGaussian(0, sigma / 2));
    distort(
        data[picked[0]],
        random.nextInt(WINDOW, 4 * WINDOW),
        faults.get((int) (seed % faults.size())));
    distort(data[picked[1]], 0, x -> -x);
    for (int window = 1; window < 6; window += 2) {
      Arrays.fill(data[picked[1]], window * WINDOW, (window + 1) * WINDOW, Double.NaN);
    }
    int silence = random.nextInt(WINDOW, 10 * WINDOW);
    Arrays.fill(
        data[picked[2]], silence, silence + random.nextInt(WINDOW / 2, 2 * WINDOW), Double.NaN);
    int brief = 4 * WINDOW + random.nextInt(WINDOW / 4, WINDOW / 2);
    int briefEnd = brief + random.nextInt(1, WINDOW / 8);
    int outage = 7 * WINDOW + random.nextInt(1, WINDOW);
    int outageEnd = outage + random.nextInt(WINDOW / 4, WINDOW);
    for (int s = 0; s < data.length; s++) {
      Arrays.fill(data[s], brief, briefEnd, Double.NaN);
      Arrays.fill(data[s], outage, outageEnd, Double.NaN);
      data[s] = Arrays.copyOf(data[s], outageEnd + 5 * WINDOW);
    }
    return data;
  }

  /** The rounds of one unbroken pipeline over the record as a file. */
  private List<Diagnosis> ofFile(double[][] data) {
    Model stored = Services.load(ModelService.class).load(directory.resolve("given.model"));
    Pipeline pipeline = prepared(stored).open(STRATEGY, PipelineOptions.defaults());
    List<Diagnosis> found = new ArrayList<>();
    Windowing.read(
        Recording.of("record", BRIDGE.sensors(), Window.adopt(Instant.EPOCH, BRIDGE.rate(), data)),
        MODEL,
        cut -> {
          if (cut.judgeable()) {
            pipeline.exclude(Set.of(), cut.absent());
            found.add(pipeline.diagnose(cut.window()));
          }
        });
    return found;
  }

  /** The command itself, on a file that lacks the rows of the gaps. */
  private List<String> flaggedByCheck(double[][] data) throws IOException {
    List<String> lines = new ArrayList<>(List.of("time," + String.join(",", BRIDGE.sensors())));
    for (int i = 0; i < data[0].length; i++) {
      int row = i;
      if (Arrays.stream(data).anyMatch(signal -> !Double.isNaN(signal[row]))) {
        lines.add(
            row / rate
                + ","
                + Arrays.stream(data)
                    .map(signal -> Double.isNaN(signal[row]) ? "" : "" + signal[row])
                    .collect(Collectors.joining(",")));
      }
    }
    Path file = Files.write(directory.resolve("record.csv"), lines);
    StringWriter out = new StringWriter();
    Main.run(
        new PrintWriter(out),
        new PrintWriter(new StringWriter()),
        "check",
        file.toString(),
        "--model",
        directory.resolve("given.model").toString(),
        "--json");
    JsonObject result = JsonParser.parseString(out.toString()).getAsJsonObject();
    assertThat(result.get("windows").getAsInt()).isEqualTo(rounds.size());
    return result.getAsJsonArray("sensors").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(sensor -> sensor.get("status").getAsString().equals("faulty"))
        .map(sensor -> sensor.get("name").getAsString())
        .toList();
  }

  private int row(Instant time) {
    return (int) Math.round(time.toEpochMilli() * rate / 1000);
  }
}
