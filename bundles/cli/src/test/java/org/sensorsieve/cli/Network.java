package org.sensorsieve.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Six simulated slow tags that follow two causes, a row every ten minutes. */
final class Network {
  static final Instant START = Instant.parse("2024-05-01T00:00:00Z");
  static final int DAY = 144;

  final List<String> names = new ArrayList<>();
  final List<double[]> columns = new ArrayList<>();
  private final int first;
  private final int rows;

  /** Its noise is 0.05, and a tag's deviation about 3. */
  Network(int firstDay, int days) {
    first = firstDay * DAY;
    rows = days * DAY;
    for (int s = 0; s < 6; s++) {
      int tag = s;
      add(
          "T" + (s + 1) + " [°C]",
          t ->
              15
                  + tag
                  + (2 + 0.3 * tag) * Math.sin(2 * Math.PI * t / DAY)
                  + (3 - 0.2 * tag) * weather(t)
                  + 0.05 * noise(t, tag));
    }
  }

  static double weather(int row) {
    return Math.sin(row / 77.0) + 0.4 * Math.sin(row / 31.0);
  }

  static double noise(int row, int tag) {
    return new SplittableRandom(row * 131L + tag).nextGaussian();
  }

  static Instant day(double day) {
    return START.plusSeconds(Math.round(86_400 * day));
  }

  /** The value is a function of the row since {@link #START}. */
  Network add(String name, IntToDoubleFunction value) {
    names.add(name);
    columns.add(IntStream.range(first, first + rows).mapToDouble(value).toArray());
    return this;
  }

  Network without(int... tags) {
    for (int k = tags.length - 1; k >= 0; k--) {
      names.remove(tags[k]);
      columns.remove(tags[k]);
    }
    return this;
  }

  /** Changes a tag between two days, by its value and the days since the first. */
  Network change(int tag, double from, double to, DoubleBinaryOperator change) {
    double[] values = columns.get(tag);
    for (int t = (int) (from * DAY); t < Math.min(to * DAY, first + rows); t++) {
      values[t - first] = change.applyAsDouble(values[t - first], (double) t / DAY - from);
    }
    return this;
  }

  Network freeze(int tag, double from, double to) {
    double held = columns.get(tag)[(int) (from * DAY) - first];
    return change(tag, from, to, (value, since) -> held);
  }

  Path write(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    Stream<String> lines =
        IntStream.range(0, rows)
            .mapToObj(
                t ->
                    START.plusSeconds(600L * (first + t))
                        + columns.stream()
                            .map(values -> "," + Math.round(1000 * values[t]) / 1000.0)
                            .collect(Collectors.joining()));
    return Files.write(
        file, Stream.concat(Stream.of("time," + String.join(",", names)), lines).toList());
  }
}
