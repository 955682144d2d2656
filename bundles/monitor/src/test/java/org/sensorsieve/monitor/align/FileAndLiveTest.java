package org.sensorsieve.monitor.align;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.Window;

/** The same stamped samples of vibration give the same rate and rows from a file and live. */
class FileAndLiveTest {
  private static final List<String> SENSORS = List.of("a", "b", "c");
  private static final double[] RATES = {20, 51.2, 100, 100 / 3.0, 128, 200, 256, 800, 1024};
  private static final Instant START = Instant.parse("2024-06-01T00:00:00Z");
  private static final int ROWS = 1500;

  @TempDir Path folder;

  /** A row, whose values are its own number and the sensor's. */
  private record Sent(int row, Instant stamp) {
    double value(int sensor) {
      return 10 * row + sensor;
    }
  }

  static LongStream seeds() {
    return LongStream.range(0, 4L * RATES.length);
  }

  /**
   * Stamps are exact, jitter or are rounded to milliseconds. Rows are lost singly and in an outage,
   * and one has a wrong year.
   */
  private static List<Sent> record(long seed, double rate) {
    SplittableRandom random = new SplittableRandom(seed);
    boolean rounded = seed % 4 == 1 && rate < 300;
    double jitter = seed % 4 > 1 ? 0.1 * (seed % 4 - 1) : 0;
    int outage = random.nextInt(600, 900);
    int outageEnd = outage + random.nextInt(1, 200);
    int wild = random.nextInt(1200, 1400);
    List<Sent> sent = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      double seconds = (row + jitter * random.nextDouble(-1, 1)) / rate;
      long micros = rounded ? 1000 * Math.round(seconds * 1e3) : Math.round(seconds * 1e6);
      Instant stamp = START.plusNanos(1000 * micros).plus(Duration.ofDays(row == wild ? 365 : 0));
      if ((row < outage || row >= outageEnd) && (row < 3 || random.nextInt(100) > 0)) {
        sent.add(new Sent(row, stamp));
      }
    }
    return sent;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everySampleIsInItsOwnRowAtTheTrueRate(long seed) throws IOException {
    double rate = RATES[(int) (seed / 4)];
    List<Sent> record = record(seed, rate);
    Map<Long, List<Double>> truth = new TreeMap<>();
    record.stream()
        .filter(sent -> sent.stamp.isBefore(START.plus(Duration.ofDays(1))))
        .forEach(
            sent ->
                truth.put((long) sent.row, List.of(sent.value(0), sent.value(1), sent.value(2))));

    assertThat(rows(ofFile(record), rate)).isEqualTo(truth);
    assertThat(rows(live(record, rate), rate)).isEqualTo(truth);
  }

  private List<Window> ofFile(List<Sent> record) throws IOException {
    List<String> lines = new ArrayList<>(List.of("time,a,b,c"));
    record.forEach(
        sent ->
            lines.add(
                sent.stamp + "," + sent.value(0) + "," + sent.value(1) + "," + sent.value(2)));
    Recording recording =
        Services.load(RecordingReader.class)
            .open(Files.write(folder.resolve("deck.csv"), lines), Map.of(), warning -> {});
    List<Window> windows = new ArrayList<>();
    recording.read(ROWS, windows::add);
    return windows;
  }

  private static List<Window> live(List<Sent> record, double rate) {
    Inlet inlet = new Inlet();
    inlet.declare(SENSORS);
    List<Window> windows = new ArrayList<>();
    LongConsumer poll =
        now ->
            inlet
                .poll(now, Duration.ofMillis(5), Duration.ofMinutes(1), (name, count) -> {})
                .chunks()
                .forEach(chunk -> windows.add(chunk.samples()));
    for (Sent sent : record) {
      for (int s = 0; s < SENSORS.size(); s++) {
        inlet.sample(s, Duration.between(Instant.EPOCH, sent.stamp).toNanos(), sent.value(s));
      }
      poll.accept(Math.round(sent.row * 1e9 / rate));
    }
    poll.accept(Math.round((ROWS / rate + 1) * 1e9));
    return windows;
  }

  /** The rows that have values, by their place in time. */
  private static Map<Long, List<Double>> rows(List<Window> windows, double rate) {
    Map<Long, List<Double>> rows = new TreeMap<>();
    for (Window window : windows) {
      assertThat((float) window.rate()).isEqualTo((float) rate);
      for (int i = 0; i < window.length(); i++) {
        double[] values = {window.value(0, i), window.value(1, i), window.value(2, i)};
        if (!Arrays.stream(values).allMatch(Double::isNaN)) {
          rows.put(
              Math.round(Duration.between(START, window.time(i)).toNanos() / 1e9 * rate),
              Arrays.stream(values).boxed().toList());
        }
      }
    }
    return rows;
  }
}
