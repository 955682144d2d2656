package org.sensorsieve.cli;

import static org.sensorsieve.cli.Run.sieve;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.sensorsieve.core.data.Window;

/** A simulated beam with three modes and six sensors at 100 Hz, and files of it. */
public final class Beam {
  static final List<String> NAMES = List.of("a1", "a2", "=1+1", "a4", "a5", "a6");
  static final int ROWS = 12_000;

  private Beam() {}

  /** Trains {@code beam.model} in a folder, on {@code first.csv} and {@code second.csv} there. */
  static Run train(Path folder) {
    return sieve(
        "train",
        write(folder.resolve("first.csv"), NAMES, motion(1, ROWS, 1)),
        write(folder.resolve("second.csv"), NAMES, motion(2, ROWS, 1)),
        "--out",
        folder.resolve("beam.model"));
  }

  /** Random motion, with the modes at 7, 14 and 21 Hz times a factor. */
  static Window motion(long seed, int rows, double stiffening) {
    Random random = new Random(seed);
    double[][] channels = new double[NAMES.size()][rows];
    for (int mode = 1; mode <= 3; mode++) {
      double now = 0;
      double before = 0;
      for (int i = -1000; i < rows; i++) {
        double next =
            2 * 0.98 * Math.cos(2 * Math.PI * 7 * stiffening * mode / 100) * now
                - 0.98 * 0.98 * before
                + random.nextGaussian();
        before = now;
        now = next;
        for (int s = 0; s < channels.length && i >= 0; s++) {
          channels[s][i] +=
              now * Math.sin(Math.PI * mode * (s + 1) / 7) + 0.1 * random.nextGaussian();
        }
      }
    }
    return Window.adopt(Instant.EPOCH, 100, channels);
  }

  /** Writes any window as CSV: with dates, unless it starts in 1970. */
  public static Path write(Path file, List<String> names, Window window) {
    boolean dated = window.start().getEpochSecond() > 366 * 86_400;
    StringBuilder text = new StringBuilder("time," + String.join(",", names));
    for (int i = 0; i < window.length(); i++) {
      text.append('\n')
          .append(dated ? window.time(i) : window.start().getEpochSecond() + i / window.rate());
      for (int s = 0; s < window.sensors(); s++) {
        text.append(',').append((float) window.value(s, i));
      }
    }
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
