package org.sensorsieve.core.align;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.sensorsieve.core.data.Window;

/**
 * Puts stamped levels on an even grid. A row takes each tag's value nearest to it within half a
 * step, or else the last value before it for as long as that stands. A NaN stands like any value,
 * so it ends a hold. The order in which values come does not matter until their row is cut.
 *
 * <p>Times are nanoseconds since the epoch. Room is taken by rows that have a value and are not cut
 * yet. Calls must not overlap.
 */
public final class LevelGrid {
  /** The hold of a tag that reports on change. */
  public static final long FOREVER = Long.MAX_VALUE;

  /**
   * Rows without a reading of any tag, after which the logger, not the plant, is taken to be still.
   */
  public static final int LONGEST_SILENCE = 60;

  private record Sample(long time, double value) {}

  /** What is kept of the values of one tag and row. */
  private record Cell(Sample nearest, Sample last) {}

  private final long step;
  private final long[] holds;
  private final Sample[] held;
  private final List<NavigableMap<Long, Cell>> cells = new ArrayList<>();
  private long head;

  /**
   * A grid whose first row is the one nearest to a time. Each tag has the cadence's hold at first.
   */
  public LevelGrid(int tags, Cadence cadence, long from) {
    step = cadence.step();
    head = cadence.phase() + step * Math.floorDiv(from - cadence.phase() + step / 2, step);
    holds = new long[tags];
    held = new Sample[tags];
    Arrays.fill(holds, cadence.hold());
    Arrays.fill(held, new Sample(Long.MIN_VALUE, Double.NaN));
    for (int tag = 0; tag < tags; tag++) {
      cells.add(new TreeMap<>());
    }
  }

  /** Sets how long a tag's value stands, in the rows that are not cut yet. */
  public void hold(int tag, long nanos) {
    holds[tag] = nanos;
  }

  /** Takes a value. False if its row is cut already; it is still held if it is the tag's newest. */
  public boolean add(int tag, long time, double value) {
    Sample sample = new Sample(time, Double.isFinite(value) ? value : Double.NaN);
    long row = head + step * Math.floorDiv(time - head + step / 2, step);
    if (row < head) {
      held[tag] = time >= held[tag].time() ? sample : held[tag];
      return false;
    }
    cells
        .get(tag)
        .merge(
            row,
            new Cell(sample, sample),
            (old, unused) ->
                new Cell(
                    Math.abs(time - row) <= Math.abs(old.nearest().time() - row)
                        ? sample
                        : old.nearest(),
                    time >= old.last().time() ? sample : old.last()));
    return true;
  }

  /** The time of the next row to be cut. */
  public long head() {
    return head;
  }

  /** How many rows of a tag have a value and are not cut yet. */
  public int waiting(int tag) {
    return cells.get(tag).size();
  }

  /** How many rows lie at or before a time and are not cut yet. */
  public long rowsThrough(long time) {
    return time < head ? 0 : (time - head) / step + 1;
  }

  /** Cuts off the next so many rows. */
  public Window cut(int rows) {
    double[][] channels = new double[held.length][rows];
    for (int tag = 0; tag < held.length; tag++) {
      for (int i = 0; i < rows; i++) {
        long row = head + i * step;
        Cell cell = cells.get(tag).remove(row);
        if (cell != null) {
          held[tag] = cell.last();
          channels[tag][i] = cell.nearest().value();
        } else {
          channels[tag][i] = row - held[tag].time() <= holds[tag] ? held[tag].value() : Double.NaN;
        }
      }
    }
    Window cut = Window.adopt(Instant.EPOCH.plusNanos(head), 1e9 / step, channels);
    head += rows * step;
    return cut;
  }

  /** Passes over the next so many rows, at no cost for each. Their last values are held. */
  public void skip(long rows) {
    head += rows * step;
    for (int tag = 0; tag < held.length; tag++) {
      NavigableMap<Long, Cell> passed = cells.get(tag).headMap(head, false);
      if (!passed.isEmpty()) {
        held[tag] = passed.lastEntry().getValue().last();
        passed.clear();
      }
    }
  }
}
