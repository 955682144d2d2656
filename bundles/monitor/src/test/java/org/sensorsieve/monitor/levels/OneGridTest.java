package org.sensorsieve.monitor.levels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.monitor.host.Time;

/** The same stamped values give the same windows from a file, from history and live. */
class OneGridTest {
  private static final List<String> TAGS = List.of("a", "b", "c", "d", "e");
  private static final long STEP = TimeUnit.MINUTES.toNanos(10);
  private static final Instant START = Instant.parse("2024-06-01T00:00:00Z");
  private static final int ROWS = 400;
  private static final Model MODEL =
      Services.engine(ModelKind.SLOW)
          .train(
              List.of(Recording.of("levels", TAGS, levels(0))),
              TrainingOptions.defaults(),
              Progress.NONE);

  @TempDir Path folder;
  private final AtomicLong ticker = new AtomicLong();

  /** A value, which is sent at the time of its row. */
  private record Sent(int row, int tag, long stamp, double value) {}

  private static Window levels(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] channels = new double[TAGS.size()][];
    Arrays.setAll(
        channels,
        tag ->
            IntStream.range(0, ROWS)
                .mapToDouble(
                    row -> 20 + (2 + tag) * Math.sin(row / 14.0) + 0.05 * random.nextGaussian())
                .toArray());
    return Window.adopt(START, 1e9 / STEP, channels);
  }

  /**
   * Stamps jitter, values are lost, the last tag or every one reports on change, one falls silent,
   * all do, and some have a wrong year.
   */
  private static List<Sent> record(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Window truth = levels(seed);
    int silence = random.nextInt(40, 100);
    int outage = random.nextInt(150, 200);
    int outageEnd = outage + random.nextInt(1, 120);
    int wild = random.nextInt(330, 360);
    List<Sent> sent = new ArrayList<>();
    double[] held = new double[TAGS.size()];
    for (int row = 0; row < ROWS; row++) {
      for (int tag = 0; tag < TAGS.size() && (row < outage || row >= outageEnd); tag++) {
        boolean onChange = tag == 4 || seed % 3 == 0;
        double value = onChange ? Math.rint(truth.value(tag, row)) : truth.value(tag, row);
        boolean skipped =
            onChange
                ? value == held[tag]
                : (row > 0 && random.nextInt(40) == 0)
                    || (tag == 1 && row >= silence && row < silence + 30);
        held[tag] = value;
        long stamp =
            ChronoUnit.NANOS.between(Instant.EPOCH, truth.time(row))
                + TimeUnit.SECONDS.toNanos(random.nextInt(-60, 60));
        if (!skipped) {
          sent.add(
              new Sent(
                  row,
                  tag,
                  row == wild && tag < 3 ? stamp + TimeUnit.DAYS.toNanos(3650) : stamp,
                  value));
        }
      }
    }
    return sent;
  }

  static LongStream seeds() {
    return LongStream.rangeClosed(1, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aFileHistoryAndLiveDataAreCutAlike(long seed) throws IOException {
    List<Sent> record = record(seed);
    List<String> ofFile = ofFile(record);
    assertThat(ofFile).hasSizeGreaterThan(20);
    assertThat(ofMonitor(record, true)).isEqualTo(ofFile);
    assertThat(ofMonitor(record, false)).isEqualTo(ofFile);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aValueThatIsLostFromEvenRowsIsMissingByEachWayIn(long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Window truth = levels(seed);
    List<Sent> record = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      long stamp = ChronoUnit.NANOS.between(Instant.EPOCH, truth.time(row));
      for (int tag = 0; tag < TAGS.size(); tag++) {
        if (row == 0 || random.nextInt(40) > 0) {
          record.add(new Sent(row, tag, stamp, truth.value(tag, row)));
        }
      }
    }
    List<String> ofFile = ofFile(record);
    assertThat(ofFile).hasSizeGreaterThan(20).anyMatch(window -> window.contains("NaN"));
    assertThat(ofMonitor(record, true)).isEqualTo(ofFile);
    assertThat(ofMonitor(record, false)).isEqualTo(ofFile);
  }

  private List<String> ofFile(List<Sent> record) throws IOException {
    Path file =
        Files.write(
            folder.resolve("export.csv"),
            Stream.concat(
                    Stream.of("time,tag,value"),
                    record.stream()
                        .map(
                            each ->
                                Instant.EPOCH.plusNanos(each.stamp)
                                    + ","
                                    + TAGS.get(each.tag)
                                    + ","
                                    + each.value))
                .toList());
    List<Cut> cuts = new ArrayList<>();
    Windowing.read(
        Services.load(RecordingReader.class)
            .open(file, Map.of("levels", Double.toString(MODEL.rate())), warning -> {}),
        MODEL,
        cuts::add);
    return spelt(cuts);
  }

  private List<String> ofMonitor(List<Sent> record, boolean live) {
    SlowTagLogs levels =
        new SlowTagLogs(
            new Time(Clock.fixed(START.plusNanos(ROWS * STEP), ZoneOffset.UTC), ticker::get));
    levels.declare(TAGS);
    for (int tag = 0; tag < TAGS.size() && !live; tag++) {
      int own = tag;
      List<Sent> past =
          record.stream()
              .filter(each -> each.tag == own)
              .sorted(Comparator.comparingLong(Sent::stamp))
              .toList();
      levels.past(
          TAGS.get(tag),
          past.stream().mapToLong(Sent::stamp).toArray(),
          past.stream().mapToDouble(Sent::value).toArray());
    }
    for (Sent each : live ? record : List.<Sent>of()) {
      ticker.set(each.row * STEP);
      levels.add(TAGS.get(each.tag), each.stamp, each.value);
    }
    LevelWindows windows =
        new LevelWindows(levels, MODEL, MODEL.window(), Duration.ZERO, Optional.of(START));
    SlowGroup group = new SlowGroup(TAGS, List.of(), STEP);
    return spelt(
        IntStream.range(0, ROWS)
            .mapToObj(turn -> windows.next(group))
            .flatMap(Optional::stream)
            .toList());
  }

  /**
   * The windows that can be judged, but for those at the end, which only a file knows to be one.
   */
  private static List<String> spelt(List<Cut> cuts) {
    List<String> spelt = new ArrayList<>();
    for (Cut cut : cuts) {
      Window window = cut.window();
      long row = Windowing.rowsBetween(START, window);
      if (cut.judgeable() && row < ROWS - 2L * MODEL.window()) {
        spelt.add(
            row
                + " "
                + cut.absent()
                + IntStream.range(0, window.sensors())
                    .mapToObj(s -> Arrays.toString(window.channel(s)))
                    .toList());
      }
    }
    return spelt;
  }
}
