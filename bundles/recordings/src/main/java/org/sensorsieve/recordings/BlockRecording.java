package org.sensorsieve.recordings;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;

/**
 * A recording whose file does not hold its samples in order of time. It is gathered a block at a
 * time, with one pass over the file for each, so that memory stays bounded.
 *
 * @param length the samples of each sensor
 */
record BlockRecording(
    Input input, List<String> sensors, double rate, Instant start, long length, Source source)
    implements Recording {
  /** 64 MB of samples. */
  static final int BLOCK_VALUES = 1 << 23;

  /** Reads part of a file. */
  @FunctionalInterface
  interface Source {
    /** Writes the samples from {@code from} on into {@code block[sensor]}, which is full of NaN. */
    void fill(long from, double[][] block) throws IOException;
  }

  @Override
  public Optional<Instant> began() {
    return Optional.of(start).filter(time -> time.getEpochSecond() > 3e8);
  }

  @Override
  public String name() {
    return input.name();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    WindowCutter cutter = new WindowCutter(sensors.size(), rate, rows, consumer);
    int most = BLOCK_VALUES / sensors.size();
    for (long from = 0; from < length; from += most) {
      cutter.add(Window.adopt(start, rate, block(from, (int) Math.min(most, length - from))));
    }
    cutter.finish();
  }

  private double[][] block(long from, int samples) {
    double[][] block = new double[sensors.size()][samples];
    for (double[] channel : block) {
      Arrays.fill(channel, Double.NaN);
    }
    try {
      source.fill(from, block);
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
    return block;
  }
}
