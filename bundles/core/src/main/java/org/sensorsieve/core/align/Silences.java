package org.sensorsieve.core.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;

/**
 * Finds the outages among some rows of levels: the times without a reading of any tag that outlast
 * the values of most. No value stands in one, whichever tag it is of.
 *
 * <p>Times are nanoseconds since the epoch. Calls must not overlap.
 */
public final class Silences {
  /**
   * The rows of an outage that are among those looked at.
   *
   * @param length of the whole outage, as far as it is known
   */
  public record Outage(int from, int to, long length) {}

  private final long first;
  private final long step;
  private final int rows;
  private final long longest;
  private final BitSet heard = new BitSet();
  private long before = Long.MIN_VALUE;
  private long after = Long.MAX_VALUE;

  /** For so many rows from a time on, of tags with these cadences. */
  public Silences(long first, long step, int rows, Collection<Cadence> cadences) {
    this.first = first;
    this.step = step;
    this.rows = rows;
    long[] holds = cadences.stream().mapToLong(Cadence::hold).sorted().toArray();
    long usual = holds.length == 0 ? LevelGrid.FOREVER : holds[(holds.length - 1) / 2];
    longest =
        Math.min(
            LevelGrid.LONGEST_SILENCE, Math.max(usual, new Cadence(step, 0, false).hold()) / step);
  }

  /**
   * Notes a reading. The last before the rows and the first after them tell how long a silence is.
   */
  public void hear(long time) {
    long row = Math.floorDiv(time - first + step / 2, step);
    if (row < 0) {
      before = Math.max(before, row);
    } else if (row >= rows) {
      after = Math.min(after, row);
    } else {
      heard.set((int) row);
    }
  }

  /**
   * Makes the rows of each outage missing in {@code channels[tag][row]}, and returns the outages.
   */
  public List<Outage> blank(double[][] channels) {
    List<Outage> outages = new ArrayList<>();
    for (int from = heard.nextClearBit(0); from < rows; ) {
      int to = heard.nextSetBit(from) < 0 ? rows : heard.nextSetBit(from);
      long length =
          (to == rows && after != Long.MAX_VALUE ? after : to)
              - (from == 0 && before != Long.MIN_VALUE ? before + 1 : from);
      if (length > longest) {
        for (double[] channel : channels) {
          Arrays.fill(channel, from, to, Double.NaN);
        }
        outages.add(new Outage(from, to, length));
      }
      from = heard.nextClearBit(to);
    }
    return outages;
  }
}
