package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.Extent;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.align.Silences;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.Logging;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.recordings.input.Input;

/**
 * Fills blocks of a grid with levels, and warns of what stays missing.
 *
 * @param origin the time of the first row, in nanoseconds
 * @param span of the times that are believed
 * @param cadences of the tags that tell one
 * @param holds for each tag, the nanoseconds that a value stands
 * @param ascending whether each tag's readings come in order of time
 */
record LevelFiller(
    Input input,
    List<String> sensors,
    Cadence grid,
    long origin,
    Extent.Span span,
    List<Cadence> cadences,
    List<Long> holds,
    List<Logging> logging,
    boolean ascending,
    Scattered.Readings readings)
    implements BlockRecording.Filler {
  /** The values that may wait for their row to be cut, in about 30 MB. */
  private static final int MOST_WAITING = 1 << 18;

  /** A tag that lacks more than one row in so many is named. */
  private static final int LOSSY = 20;

  @Override
  public void fill(long from, double[][] block) throws IOException {
    int length = block[0].length;
    int part = ascending ? length : Math.max(1, MOST_WAITING / block.length);
    Silences silences = new Silences(origin + from * grid.step(), grid.step(), length, cadences);
    for (int done = 0; done < length; done += part) {
      fill(origin + from * grid.step(), block, done, Math.min(length, done + part), silences);
    }
    int silent = 0;
    for (Silences.Outage outage : silences.blank(block)) {
      if (outage.length() > LevelGrid.LONGEST_SILENCE) {
        silent += outage.to() - outage.from();
        input
            .bySample()
            .warn(
                "silence",
                from + outage.from() + 1,
                () ->
                    "No tag has a reading for "
                        + Durations.inWords(outage.length() / grid.rate())
                        + ". Such times count as missing. If the tags were only still, give a lower --rate.");
      }
    }
    int shared = silent;
    List<String> lossy =
        IntStream.range(0, block.length)
            .filter(s -> LOSSY * (Samples.missing(block[s]) - shared - unchanged(s, from)) > length)
            .mapToObj(sensors::get)
            .toList();
    if (!lossy.isEmpty()) {
      input.warn(
          "At "
              + Durations.rate(grid.rate())
              + ", over 5% of the rows are missing for "
              + SensorNames.some(lossy)
              + ". If that was no outage, export the values at even steps, or give a lower --rate.");
    }
  }

  /**
   * One pass for some rows of a block. Each tag has a grid of its own, as an export may be in order
   * of tag.
   */
  private void fill(long start, double[][] block, int from, int to, Silences silences)
      throws IOException {
    long step = grid.step();
    List<LevelGrid> grids =
        holds.stream()
            .map(
                hold -> {
                  LevelGrid own = new LevelGrid(1, grid, start + from * step);
                  own.hold(0, hold);
                  return own;
                })
            .toList();
    readings.scan(
        (line, sensor, seconds, value) -> {
          long time = LevelSurvey.nanos(seconds);
          // The value that stood at the start may be of any age.
          boolean stands =
              seconds < span.first()
                  && time > start - SlowTagGrid.LATEST
                  && holds.get(sensor) == LevelGrid.FOREVER;
          if (!span.has(seconds) && !stands) {
            OrderedRows.warn(input, line);
            return;
          }
          silences.hear(time);
          long row = Math.floorDiv(time - start + step / 2, step);
          if (row < to) {
            LevelGrid own = grids.get(sensor);
            if (row >= from && ascending) {
              cut(own, start, block[sensor], (int) row);
            }
            own.add(0, time, value);
          }
        });
    for (int s = 0; s < block.length; s++) {
      cut(grids.get(s), start, block[s], to);
    }
  }

  private void cut(LevelGrid own, long start, double[] channel, int until) {
    int next = (int) ((own.head() - start) / grid.step());
    if (until > next) {
      System.arraycopy(own.cut(until - next).channel(0), 0, channel, next, until - next);
    }
  }

  /** The rows from one on that come before a tag's first change. They are no loss. */
  private long unchanged(int sensor, long from) {
    Logging own = logging.get(sensor);
    return own.style() == Logging.Style.POLLED ? 0 : Math.max(0, own.silent() - from);
  }
}
