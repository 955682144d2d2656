package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.core.data.InputException;

/** Writes files for a test, and reads them back. */
abstract class WithFiles {
  static final double GAP = Double.NaN;

  @TempDir Path folder;

  Path write(byte[] content) {
    try {
      return Files.write(folder.resolve("data"), content);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  Loaded read(String text, String... options) {
    return read(text.getBytes(StandardCharsets.UTF_8), options);
  }

  Loaded read(byte[] content, String... options) {
    return Loaded.of(write(content), options);
  }

  AbstractThrowableAssert<?, ?> refused(String text, String... options) {
    return assertThatThrownBy(() -> read(text, options)).isInstanceOf(InputException.class);
  }

  static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  AbstractThrowableAssert<?, ?> refused(byte[] content, String... options) {
    return assertThatThrownBy(() -> read(content, options)).isInstanceOf(InputException.class);
  }

  /** The readings of sensor "a" in {@link #table}. Those of "b" have the other sign. */
  static double value(int row) {
    return (row * 37 % 101 + 0.25) * (row % 2 * 2 - 1);
  }

  static String values(int row) {
    return value(row) + "," + -value(row);
  }

  /** A table of two sensors under the given time columns. */
  static String table(String timeNames, int count, IntFunction<String> time) {
    return timeNames + ",a,b\n" + rows(count, i -> time.apply(i) + "," + values(i));
  }

  /** The same with a row for each tag and time. */
  static String export(String timeNames, int count, IntFunction<String> time) {
    return timeNames
        + ",tag,value\n"
        + rows(
            2 * count,
            i -> time.apply(i / 2) + (i % 2 == 0 ? ",a," + value(i / 2) : ",b," + -value(i / 2)));
  }

  static String newestFirst(String table) {
    List<String> lines = new ArrayList<>(table.lines().toList());
    Collections.reverse(lines.subList(1, lines.size()));
    return String.join("\n", lines) + "\n";
  }

  static void assertWhole(Loaded loaded, int count, double rate) {
    assertWhole(loaded, count, rate, i -> false);
  }

  /**
   * Both sensors are read at the rate, each sample in its place, and just the given ones are
   * missing.
   */
  static void assertWhole(Loaded loaded, int count, double rate, IntPredicate missing) {
    assertThat(loaded.sensors()).containsExactly("a", "b");
    assertThat(loaded.rate()).isCloseTo(rate, withinPercentage(1e-6));
    assertThat(loaded.channel("a"))
        .containsExactly(
            IntStream.range(0, count).mapToDouble(i -> missing.test(i) ? GAP : value(i)).toArray());
    assertThat(loaded.channel("b"))
        .containsExactly(
            IntStream.range(0, count)
                .mapToDouble(i -> missing.test(i) ? GAP : -value(i))
                .toArray());
  }

  /** The time of a row from 14:07:50 on 15 March 2024, spelt by a pattern. */
  static IntFunction<String> stamps(String pattern, double rate) {
    DateTimeFormatter spelling = DateTimeFormatter.ofPattern(pattern, Locale.ROOT);
    return i ->
        spelling.format(
            LocalDateTime.of(2024, 3, 15, 14, 7, 50).plusNanos(Math.round(i * 1e9 / rate)));
  }
}
