package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntFunction;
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
}
