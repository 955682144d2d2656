package org.sensorsieve.recordings.time;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.recordings.input.Input;

/** Rows that share their times and have the newest first, from last to first, a block at a time. */
final class Reversed implements TimedRows {
  private final int sensors;
  private final TimedRows rows;
  private final long count;
  private final boolean ticksAscend;

  Reversed(Input input, int sensors, TimedRows rows) throws IOException {
    this.sensors = sensors;
    this.rows = rows;
    Seams seams = new Seams(sensors);
    rows.scan(seams);
    count = seams.rows;
    ticksAscend = seams.ticksAscend();
    input.warn(
        "The newest time comes first. Among rows of one time the "
            + (ticksAscend ? "oldest" : "newest")
            + " is taken to come first.");
  }

  @Override
  public void scan(Listener listener) throws IOException {
    int most = BlockRecording.BLOCK_VALUES / (sensors + 8);
    for (long end = count; end > 0; ) {
      List<Row> block = block(Math.max(0, end - most), end);
      if (block.isEmpty()) {
        throw new EOFException();
      }
      // A tick that the block has only in part is left to the next block.
      int whole = block.size() == end || tickStart(block, block.size()) == 0 ? 0 : tickEnd(block);
      for (int to = block.size(); to > whole; ) {
        int from = tickStart(block, to);
        for (int i = 0; i < to - from; i++) {
          Row row = block.get(ticksAscend ? from + i : to - 1 - i);
          listener.row(row.line, row.seconds, row.values);
        }
        to = from;
      }
      end -= block.size() - whole;
    }
  }

  private static int tickStart(List<Row> block, int to) {
    int from = to - 1;
    while (from > 0 && block.get(from - 1).seconds == block.get(from).seconds) {
      from--;
    }
    return from;
  }

  private static int tickEnd(List<Row> block) {
    return (int) block.stream().takeWhile(row -> row.seconds == block.get(0).seconds).count();
  }

  private List<Row> block(long from, long to) throws IOException {
    List<Row> block = new ArrayList<>();
    long[] index = {0};
    Enough.scan(
        rows,
        (line, seconds, values) -> {
          if (index[0] == to) {
            throw new Enough();
          }
          if (index[0]++ >= from) {
            block.add(new Row(line, seconds, values.clone()));
          }
        });
    return block;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never shared.
  private record Row(long line, double seconds, double[] values) {}

  /**
   * A spreadsheet that sorts by time leaves the rows of a tick in their old order. The signals then
   * jump where one tick meets the next, and join up from a tick's first row to the next one's last.
   */
  private static final class Seams implements Listener {
    private final double[] asWritten;
    private final double[] ifSorted;
    private final double[] last;
    private double[] first = new double[0];
    private double[] firstBefore = new double[0];
    private double time = Double.NaN;
    private long rows;
    private long ticks;

    Seams(int sensors) {
      asWritten = new double[sensors];
      ifSorted = new double[sensors];
      last = new double[sensors];
    }

    @Override
    public void row(long line, double seconds, double[] values) {
      rows++;
      if (seconds != time) {
        for (int s = 0; s < firstBefore.length; s++) {
          if (!Double.isNaN(last[s] + values[s] + firstBefore[s])) {
            asWritten[s] += Math.abs(last[s] - values[s]);
            ifSorted[s] += Math.abs(last[s] - firstBefore[s]);
          }
        }
        firstBefore = first;
        first = values.clone();
        time = seconds;
        ticks++;
      }
      System.arraycopy(values, 0, last, 0, last.length);
    }

    boolean ticksAscend() {
      double evidence =
          IntStream.range(0, last.length)
              .mapToDouble(s -> Math.log(asWritten[s] / ifSorted[s]))
              .filter(ratio -> !Double.isNaN(ratio))
              .map(ratio -> Math.max(-2, Math.min(2, ratio)))
              .average()
              .orElse(0);
      // Chance gives each sensor's ratio a spread of about 1 / sqrt(ticks).
      return evidence > 2.5 / Math.sqrt((double) ticks * last.length);
    }
  }
}
