package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Extent;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/** Puts timed readings that come in any order on one even grid of time. */
public final class Scattered {
  /** Hears one reading. */
  @FunctionalInterface
  public interface Listener {
    void reading(long line, int sensor, double seconds, double value);
  }

  /** One pass over all readings. */
  @FunctionalInterface
  public interface Readings {
    void scan(Listener listener) throws IOException;
  }

  /** What a first pass learns of one sensor's times, in bounded memory. */
  public static final class Times {
    private double[] earliest = new double[2];
    private int kept;
    private double cutoff = Double.POSITIVE_INFINITY;
    private final Extent extent = new Extent();
    private double last = Double.NEGATIVE_INFINITY;
    private long lastLine;
    private long count;
    private double previous = Double.NaN;
    private int previousReading;
    private long shared;
    private long firstShared;
    private long lastShared;

    /** Notes a time and a hash of its reading. */
    public void add(long line, double seconds, int reading, int room) {
      if (seconds == previous && reading != previousReading) {
        firstShared = shared++ == 0 ? count : firstShared;
        lastShared = count;
      }
      previous = seconds;
      previousReading = reading;
      add(line, seconds, room);
    }

    /** The mean seconds from one time to the next; NaN without two. */
    public double step() {
      Extent.Span span = span();
      return (span.last() - span.first()) / (count - 1);
    }

    public long count() {
      return count;
    }

    /** Whether different readings follow each other under one time, often and throughout. */
    public boolean isCoarse() {
      return !SizeLimits.isRare(shared, count) && 2 * (lastShared - firstShared) > count;
    }

    /** Notes a time, and keeps at least the earliest {@code room} of them. */
    public void add(long line, double seconds, int room) {
      count++;
      extent.add(seconds);
      lastLine = seconds > last ? line : lastLine;
      last = Math.max(last, seconds);
      shrink(room);
      if (kept == earliest.length) {
        earliest = Arrays.copyOf(earliest, 2 * kept);
      }
      if (seconds < cutoff) {
        earliest[kept++] = seconds;
      }
    }

    /** Lets go of all but the earliest times. */
    public void shrink(int room) {
      if (kept >= 2 * room) {
        Arrays.sort(earliest, 0, kept);
        kept = room;
        cutoff = earliest[room - 1];
        earliest = Arrays.copyOf(earliest, 2 * room);
      }
    }

    private Extent.Span span() {
      return extent.span(usualStep(), OrderedRows.now());
    }

    private double usualStep() {
      double[] steps = SampleBeat.steps(earliest());
      return steps.length == 0 ? Double.NaN : Samples.median(steps);
    }

    private double[] earliest() {
      return Arrays.stream(earliest, 0, kept).sorted().distinct().toArray();
    }
  }

  public static final int ROOM = 8192;

  private Scattered() {}

  static Recording of(Input input, List<String> sensors, TimedRows rows) throws IOException {
    Times times = new Times();
    rows.scan((line, seconds, values) -> times.add(line, seconds, ROOM));
    return open(
        input,
        sensors,
        Collections.nCopies(sensors.size(), times),
        listener ->
            rows.scan(
                (line, seconds, values) -> {
                  for (int s = 0; s < values.length; s++) {
                    listener.reading(line, s, seconds, values[s]);
                  }
                }));
  }

  /** The grid has the rate and the phase of the sensor with most readings, or the user's rate. */
  public static Recording open(
      Input input, List<String> sensors, List<Times> times, Readings readings) {
    Times busiest = Collections.max(times, Comparator.comparingLong(t -> t.count));
    Times latest = Collections.max(times, Comparator.comparingDouble(t -> t.last));
    if (busiest.count == 0) {
      throw input.error("It has no row with a time.");
    }
    double rate = input.options().rate().orElseGet(() -> rate(input, busiest));
    Extent extent = new Extent();
    times.stream().distinct().forEach(own -> extent.addAll(own.extent));
    Extent.Span span =
        extent.span(
            Math.max(1 / rate, busiest.count > 1 ? busiest.usualStep() : 0), OrderedRows.now());
    double anchor = busiest.span().first();
    double origin = anchor - Math.rint((anchor - span.first()) * rate) / rate;
    double length = Math.rint((span.last() - origin) * rate) + 1;
    double present = times.stream().mapToLong(t -> t.count).sum();
    if (!SizeLimits.gapFits(length * sensors.size() - present, present)) {
      throw input.error(
          latest.lastLine,
          "This time is "
              + SampleBeat.plain(latest.last - span.first())
              + " s after the first, which is past the limit for gaps at "
              + SampleBeat.hertz(rate)
              + ". Mend the time, split the file, or pick sensors with --sensors.");
    }
    List<String> sparse =
        IntStream.range(0, sensors.size())
            .filter(s -> times.get(s).count < length / 2)
            .mapToObj(sensors::get)
            .toList();
    if (!sparse.isEmpty()) {
      input.warn(
          "At "
              + SampleBeat.hertz(rate)
              + ", more than half of the samples are missing for "
              + SensorNames.some(sparse)
              + ". Pick sensors with --sensors, or set the rate with --rate.");
    }
    return new BlockRecording(
        input,
        sensors,
        rate,
        Epochs.instant(origin),
        (long) length,
        (from, block) ->
            readings.scan(new BlockPlacer(input, sensors, span, origin, rate, from, block)));
  }

  private static double rate(Input input, Times busiest) {
    Extent.Span span = busiest.span();
    double[] earliest = Arrays.stream(busiest.earliest()).filter(span::has).toArray();
    if (earliest.length < 2) {
      throw input.error("No sensor has readings at two different times, which is too little data.");
    }
    double rate =
        SampleBeat.of(earliest)
            .orElseThrow(
                () ->
                    input.error(
                        "Its times are not evenly spaced. Give --rate HZ to put each reading on the nearest step."))
            .rate();
    // With no row missing, the whole span tells a drifting clock's rate better than the start does.
    double whole = (busiest.count - 1) / (span.last() - span.first());
    double off = Math.abs(whole / rate - 1) * busiest.count;
    return off > 0.25 && off < 1e-3 * busiest.count && Math.abs(off - Math.rint(off)) > 0.1
        ? whole
        : rate;
  }

  /**
   * Fills one block. Two different readings for one sample leave it missing, whatever their order.
   */
  private static final class BlockPlacer implements Listener {
    private final Input input;
    private final List<String> sensors;
    private final Extent.Span span;
    private final double origin;
    private final double rate;
    private final long from;
    private final double[][] block;
    private final BitSet clashed = new BitSet();
    private final int[] clashes;

    BlockPlacer(
        Input input,
        List<String> sensors,
        Extent.Span span,
        double origin,
        double rate,
        long from,
        double[][] block) {
      this.input = input;
      this.sensors = sensors;
      this.span = span;
      this.origin = origin;
      this.rate = rate;
      this.from = from;
      this.block = block;
      clashes = new int[block.length];
    }

    @Override
    public void reading(long line, int sensor, double seconds, double value) {
      if (!span.has(seconds)) {
        OrderedRows.warn(input, line);
        return;
      }
      double[] channel = block[sensor];
      long sample = Math.round((seconds - origin) * rate) - from;
      if (sample < 0 || sample >= channel.length || Double.isNaN(value)) {
        return;
      }
      int at = (int) sample;
      int cell = sensor * channel.length + at;
      if (Double.isNaN(channel[at]) && !clashed.get(cell)) {
        channel[at] = value;
      } else if (channel[at] != value) {
        channel[at] = Double.NaN;
        clashed.set(cell);
        Supplier<String> clash =
            () ->
                Input.quote(sensors.get(sensor))
                    + " has two different readings for one sample at "
                    + SampleBeat.hertz(rate)
                    + ".";
        if (!SizeLimits.isRare(++clashes[sensor], channel.length)) {
          throw input.error(
              line,
              clash.get()
                  + " That happens often: give a higher --rate, or --tag-column if rows are of different sensors, or split the file where its clock starts again.");
        }
        input.warn("clash", line, () -> clash.get() + " Such samples count as missing.");
      }
    }
  }
}
