package org.sensorsieve.recordings.time;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;
import org.sensorsieve.recordings.input.Input;

/**
 * Recordings of one rate side by side, each at its own time. It is gathered a block at a time.
 *
 * @param offsets of each part, in samples from the start
 */
public record Joined(
    String name,
    List<String> sensors,
    double rate,
    double start,
    List<Recording> parts,
    List<Long> offsets)
    implements Recording {
  private static final int PIECE = 4096;

  /**
   * Joins parts that have their own times.
   *
   * @param sensors names for those of all parts, in their order
   * @param align whether parts may start apart
   */
  public static Recording of(
      Input input, List<String> sensors, List<Recording> parts, boolean align) {
    List<Timing> timings = new ArrayList<>();
    List<Double> starts = parts.stream().map(RowGrid::start).toList();
    for (int p = 0; p < parts.size(); p++) {
      for (int s = 0; s < parts.get(p).sensors().size(); s++) {
        timings.add(new Timing(sensors.get(timings.size()), parts.get(p).rate(), starts.get(p)));
      }
    }
    double start = Timing.commonStart(input, timings, align);
    double rate = parts.get(0).rate();
    List<Long> offsets = starts.stream().map(own -> Math.round((own - start) * rate)).toList();
    return new Joined(input.name(), sensors, rate, start, parts, offsets);
  }

  static List<String> units(List<Recording> parts) {
    return parts.stream()
        .flatMap(part -> IntStream.range(0, part.sensors().size()).mapToObj(part::unit))
        .toList();
  }

  @Override
  public List<String> units() {
    return units(parts);
  }

  @Override
  public Optional<Instant> began() {
    return Epochs.date(start);
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    WindowCutter cutter = new WindowCutter(sensors.size(), rate, rows, consumer);
    int most = BlockRecording.BLOCK_VALUES / sensors.size();
    boolean more = true;
    for (long from = 0; more; from += most) {
      more = false;
      List<double[]> block = new ArrayList<>();
      int length = 0;
      for (int p = 0; p < parts.size(); p++) {
        Gatherer part = new Gatherer(parts.get(p).sensors().size(), offsets.get(p) - from, most);
        more |= Enough.read(parts.get(p), PIECE, part);
        length = (int) Math.max(length, Math.min(most, part.position));
        block.addAll(List.of(part.channels));
      }
      int filled = length;
      block.replaceAll(channel -> resized(channel, filled));
      cutter.add(Window.adopt(Epochs.instant(start), rate, block.toArray(double[][]::new)));
    }
    cutter.finish();
  }

  private static double[] resized(double[] channel, int length) {
    if (channel.length == length) {
      return channel;
    }
    double[] copy = Arrays.copyOf(channel, length);
    Arrays.fill(copy, Math.min(length, channel.length), length, Double.NaN);
    return copy;
  }

  /** Keeps what one part has of a block. */
  private static final class Gatherer implements Consumer<Window> {
    private final double[][] channels;
    private final int most;
    private long position;

    Gatherer(int sensors, long position, int most) {
      channels = new double[sensors][0];
      this.position = position;
      this.most = most;
    }

    @Override
    public void accept(Window window) {
      long end = Math.min(most, position + window.length());
      if (end > channels[0].length) {
        Arrays.setAll(channels, s -> resized(channels[s], (int) Math.min(most, 2 * end)));
      }
      for (int s = 0; s < channels.length; s++) {
        for (long at = Math.max(0, position); at < end; at++) {
          channels[s][(int) at] = window.value(s, (int) (at - position));
        }
      }
      position += window.length();
      if (position > most) {
        throw new Enough();
      }
    }
  }
}
