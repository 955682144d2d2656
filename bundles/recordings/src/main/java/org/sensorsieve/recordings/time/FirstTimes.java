package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sensorsieve.core.align.Extent;

/**
 * The times of the first rows, without those of rows that were written twice.
 *
 * @param line of the first row
 * @param full how many sensors have a reading in most of those rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and only read.
record FirstTimes(long line, double[] times, int full) {
  private static final int ROWS = 4096;

  /** A clock of whole minutes needs many more rows to tick so often. */
  private static final int TICKS = 5;

  private static final int MOST_ROWS = 1 << 19;

  static FirstTimes of(TimedRows rows) throws IOException {
    Gatherer gatherer = new Gatherer();
    Enough.scan(rows, gatherer);
    double[] all = gatherer.all.build().toArray();
    double[] distinct = gatherer.distinct.build().toArray();
    double[] filled = gatherer.filled.build().toArray();
    // A few rows without a reading may note events between the samples.
    double[] samples =
        10L * (distinct.length - filled.length) <= distinct.length ? filled : distinct;
    // Where rows share their times anyway, two alike are two readings of a quiet sensor.
    return new FirstTimes(
        gatherer.firstLine,
        SampleBeat.sharesTimes(SampleBeat.steps(distinct)) ? all : samples,
        (int) Arrays.stream(gatherer.readings).filter(count -> 2 * count > all.length).count());
  }

  /** Without the times outside a span. */
  FirstTimes within(Extent.Span span) {
    return new FirstTimes(line, Arrays.stream(times).filter(span::has).toArray(), full);
  }

  /** The longest run of times that never goes back. */
  double[] ascendingStretch() {
    int bestFrom = 0;
    int bestTo = 0;
    for (int from = 0, to = 1; to <= times.length; to++) {
      if (to == times.length || times[to] < times[to - 1]) {
        if (to - from > bestTo - bestFrom) {
          bestFrom = from;
          bestTo = to;
        }
        from = to;
      }
    }
    return Arrays.copyOfRange(times, bestFrom, bestTo);
  }

  private static final class Gatherer implements TimedRows.Listener {
    private final DoubleStream.Builder all = DoubleStream.builder();
    private final DoubleStream.Builder distinct = DoubleStream.builder();
    private final DoubleStream.Builder filled = DoubleStream.builder();
    private int[] readings = new int[0];
    private long firstLine = 1;
    private double previous = Double.NaN;
    private long previousHash;
    private int rows;
    private int ticks;

    @Override
    public void row(long line, double seconds, double[] values) {
      long hash = RepeatedRows.hash(seconds, values);
      firstLine = rows == 0 ? line : firstLine;
      all.add(seconds);
      readings = rows == 0 ? new int[values.length] : readings;
      for (int s = 0; s < values.length; s++) {
        readings[s] += Double.isNaN(values[s]) ? 0 : 1;
      }
      if (rows == 0 || hash != previousHash) {
        distinct.add(seconds);
        if (!FinePlacer.isBlank(values)) {
          filled.add(seconds);
        }
      }
      ticks += seconds == previous ? 0 : 1;
      previous = seconds;
      previousHash = hash;
      if (++rows >= (ticks > TICKS ? ROWS : MOST_ROWS)) {
        throw new Enough();
      }
    }
  }
}
