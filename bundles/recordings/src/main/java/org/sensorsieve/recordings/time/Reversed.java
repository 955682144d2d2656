package org.sensorsieve.recordings.time;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
    count = seams.rows();
    Seams.Order order = seams.order();
    if (order == Seams.Order.IN_DOUBT) {
      throw input.error(
          "The newest time comes first, several rows share each time, and the readings do not show the order of those. Export it with the oldest first, or with finer times.");
    }
    ticksAscend = order == Seams.Order.OLDEST_FIRST;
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
}
