package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;
import org.sensorsieve.recordings.input.Input;

/**
 * A recording whose file does not hold its samples in order of time. It is gathered a block at a
 * time, with one pass over the file for each, so that memory stays bounded.
 *
 * @param length the samples of each sensor
 */
public record BlockRecording(
    Input input, List<String> sensors, double rate, Instant start, long length, Filler filler)
    implements Recording {
  /** 64 MB of samples. */
  public static final int BLOCK_VALUES = 1 << 23;

  /** Reads part of a file. */
  @FunctionalInterface
  public interface Filler {
    /** Writes the samples from {@code from} on into {@code block[sensor]}, which is full of NaN. */
    void fill(long from, double[][] block) throws IOException;
  }

  @Override
  public Optional<Instant> began() {
    return Epochs.date(Epochs.seconds(start));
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

  /** Room for so many samples of each sensor, all missing. */
  public static double[][] blank(int sensors, int samples) {
    double[][] block = new double[sensors][samples];
    for (double[] channel : block) {
      Arrays.fill(channel, Double.NaN);
    }
    return block;
  }

  private double[][] block(long from, int samples) {
    double[][] block = blank(sensors.size(), samples);
    try {
      filler.fill(from, block);
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
    return block;
  }
}
