package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.sensorsieve.core.align.Extent;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.recordings.input.Input;

/**
 * Rows on an even grid of time, read in one pass. Every format with times comes through here.
 *
 * @param since the time before which first rows are strays
 */
public record RowGrid(
    Input input, List<String> sensors, SampleBeat cadence, double since, TimedRows rows)
    implements Recording {
  public static final String DO_WITHOUT =
      "give --time-column none with --rate to take the rows as they come.";

  /** Rows that have no times, or that follow each other evenly but for gaps. */
  public static Recording at(Input input, List<String> sensors, double rate, TimedRows rows) {
    return new RowGrid(
        input, sensors, new SampleBeat(rate, SampleBeat.JITTER), Double.NEGATIVE_INFINITY, rows);
  }

  /**
   * Learns the order and the rate from the first times.
   *
   * @param local whether the times are those on a wall
   */
  public static Recording of(Input input, List<String> sensors, TimedRows written, boolean local)
      throws IOException {
    FirstTimes first = FirstTimes.of(written);
    double[] steps = SampleBeat.steps(first.times());
    long back = Arrays.stream(steps).filter(each -> each < 0).count();
    long on = Arrays.stream(steps).filter(each -> each > 0).count();
    boolean descending = back > 3 * on;
    TimedRows rows = local ? WallClock.unfolded(input, written, descending) : written;
    boolean coarse = SampleBeat.sharesTimes(steps);
    double step = Samples.median(Arrays.stream(steps).map(Math::abs).toArray());
    if (!coarse && mayBeLevels(input, first, step, sensors.size())) {
      boolean ordered = !descending && !input.options().sort() && back <= (1 + steps.length) / 4;
      // The first readings of levels may be of any age, and still stand.
      TimedRows believed =
          ordered
              ? new OrderedRows(
                  input,
                  rows,
                  Math.max(step, SlowTagGrid.SHORTEST_STEP),
                  Double.NEGATIVE_INFINITY,
                  seconds -> false)
              : rows;
      Optional<Recording> levels = SlowTagGrid.ofRows(input, sensors, believed, ordered, step);
      if (levels.isPresent()) {
        return levels.get();
      }
    }
    if (descending && coarse) {
      rows = new Reversed(input, sensors.size(), rows);
      first = FirstTimes.of(rows);
    } else if (descending
        || back > (1 + steps.length) / 4
        || (input.options().sort() && !(coarse && back <= 1))) {
      return Scattered.of(input, sensors, rows);
    }
    Extent.Span span = SampleBeat.span(first.times());
    // Those first times are as written, and the rows have theirs in UTC.
    double since =
        Arrays.stream(first.times()).anyMatch(time -> time < span.first())
            ? SampleBeat.span(FirstTimes.of(rows).times()).first()
            : Double.NEGATIVE_INFINITY;
    return new RowGrid(input, sensors, cadence(input, first.within(span)), since, rows);
  }

  /** Whether a pass to see is worth while: the rows are slow, or most of them lack the sensors. */
  private static boolean mayBeLevels(Input input, FirstTimes first, double step, int sensors) {
    boolean wanted = input.options().group().levels().isPresent();

    boolean slow = step >= SlowTagGrid.SHORTEST_STEP;
    // A rate that is given must be the rows' own, unless they are to be sorted onto it.
    boolean free = input.options().rate().isEmpty() || input.options().sort();
    return free
        && (slow
            || first.full() == 0
            || (wanted && (first.full() < sensors || Double.isNaN(step))));
  }

  private static SampleBeat cadence(Input input, FirstTimes first) {
    double[] times = first.ascendingStretch();
    if (times.length < 2) {
      return new SampleBeat(
          input
              .options()
              .rate()
              .orElseThrow(
                  () ->
                      input.error(
                          first.line(),
                          "It has no two rows with a time, which is too little data.")),
          SampleBeat.JITTER);
    }
    SampleBeat own =
        SampleBeat.of(times)
            .orElseThrow(
                () ->
                    input.error(
                        first.line(),
                        "The times from here on are too uneven or too coarse to give a sample rate. Give --sort with --rate to put each row on the nearest step, or "
                            + DO_WITHOUT));
    if (own.isCoarse()) {
      input.warn(
          "Several rows share each time. They are spread evenly, at "
              + SampleBeat.hertz(own.rate())
              + "; a gap shorter than "
              + SampleBeat.plain(own.tick())
              + " s cannot be placed.");
    }
    return new SampleBeat(SampleBeat.settle(input, own.rate()), own.slack(), own.tick());
  }

  /** The time of a recording's first sample, or 0 if it has none. */
  static double start(Recording recording) {
    double[] start = {0};
    Enough.read(
        recording,
        1,
        window -> {
          start[0] = Epochs.seconds(window.start());
          throw new Enough();
        });
    return start[0];
  }

  @Override
  public String name() {
    return input.name();
  }

  @Override
  public double rate() {
    return cadence.rate();
  }

  @Override
  public Optional<Instant> began() {
    return Epochs.date(start(this));
  }

  @Override
  public void read(int length, Consumer<Window> consumer) {
    WindowCutter cutter = new WindowCutter(sensors.size(), rate(), length, consumer);
    GridWriter out = new GridWriter(input, sensors.size(), cutter);
    Placer placer =
        cadence.isCoarse()
            ? new CoarsePlacer(input, cadence, out)
            : new FinePlacer(input, cadence, out);
    try {
      new OrderedRows(input, rows, Math.max(1 / rate(), cadence.tick()), since, placer::mayShare)
          .scan(
              (line, seconds, values) -> {
                if (Double.isNaN(seconds)) {
                  out.add(values);
                } else {
                  placer.row(line, seconds, values);
                }
              });
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
    placer.finish();
    cutter.finish();
  }
}
