package org.sensorsieve.cli.archive;

import java.time.Instant;
import java.util.Arrays;
import java.util.OptionalLong;
import org.sensorsieve.core.data.Window;

/** Counts the rows of a recording, and digests them, whatever the pieces in which they come. */
final class RowDigest {
  /** That of the 64-bit Fowler-Noll-Vo hash. */
  private static final long PRIME = 0x100000001b3L;

  private static final int PIECE = 4096;

  /** The last rows of a file that is being written may read otherwise once it is whole. */
  private static final int UNFINISHED = 3;

  /** The digests after each of the last rows, in a ring. */
  private final long[] recent = new long[UNFINISHED + 1];

  private long count;
  private long digest;

  /** Whether a recording still begins with the rows that were read of it. */
  static boolean beginAs(DatedEntry part, FileLedger.Line line) {
    RowDigest rows = new RowDigest();
    part.entry()
        .open(warning -> {})
        .read(
            PIECE,
            window ->
                rows.add(
                    window.slice(0, (int) Math.min(window.length(), line.rows() - rows.count))));
    return rows.count == line.rows()
        && (rows.digest == line.digest()
            || (line.stem().isPresent() && line.stem().equals(rows.stem())));
  }

  void add(Window window) {
    double[][] channels = new double[window.sensors()][];
    Arrays.setAll(channels, window::channel);
    for (int row = 0; row < window.length(); row++) {
      add(channels, row);
    }
  }

  private void add(double[][] channels, int row) {
    long next = digest;
    for (double[] channel : channels) {
      next = (next ^ Double.hashCode(channel[row])) * PRIME;
    }
    digest = next;
    recent[(int) (++count % recent.length)] = next;
  }

  /** Empty if so few rows would be left that another file might begin with them too. */
  private OptionalLong stem() {
    return count > 2 * UNFINISHED
        ? OptionalLong.of(recent[(int) ((count - UNFINISHED) % recent.length)])
        : OptionalLong.empty();
  }

  long count() {
    return count;
  }

  FileLedger.Line line(FileLedger.Stamp stamp, Instant start, double rate) {
    return new FileLedger.Line(
        stamp, count, digest, stem(), start, Times.after(start, count / rate));
  }
}
