package org.sensorsieve.monitor.align;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;

/**
 * Fills in what fast tags leave out because it has not changed. Such a tag is known by its values:
 * it often moves by its smallest step, and yet never by none. Not safe for several threads.
 */
final class Holding {
  /** So many smallest steps without one repeat are no chance, and nor are so many skips. */
  private static final int SURE = 16;

  /** A step is of the smallest size up to this multiple of it, which covers a deadband too. */
  private static final double SMALLEST = 1.5;

  /** A longer loss is an outage or a dead sensor, which have words of their own. */
  private static final int LONGEST_SKIP = 8;

  private final Tag[] tags;

  private static final class Tag {
    double last = Double.NaN;
    double smallest = Double.POSITIVE_INFINITY;
    long smallSteps;
    long repeats;
    long skips;

    /** A skip counts once it has ended, since a tag that has died makes one too. */
    boolean skipping;

    /** The samples in a row that are missing, and were not held. */
    long missing;

    boolean onChange() {
      // A new subscription repeats the present value once.
      return smallSteps >= SURE && skips >= SURE && SURE * repeats <= Math.min(skips, smallSteps);
    }

    void see(double value) {
      double step = Math.abs(value - last);
      last = value;
      skips += skipping ? 1 : 0;
      skipping = false;
      if (step == 0) {
        repeats++;
      } else if (step <= SMALLEST * smallest) {
        smallSteps = SMALLEST * step < smallest ? 1 : smallSteps + 1;
        smallest = Math.min(smallest, step);
      }
    }
  }

  Holding(int sensors) {
    tags = new Tag[sensors];
    Arrays.setAll(tags, s -> new Tag());
  }

  /** Whether a sensor's silence means that its value stands. */
  boolean holds(int sensor) {
    return tags[sensor].onChange() && !Double.isNaN(tags[sensor].last);
  }

  /** The link or a sensor's quality has gone, so its value stands no longer. */
  void release(int sensor) {
    tags[sensor].last = Double.NaN;
  }

  /** The rows with the held values in them, which are then not counted as lost. */
  Chunk fill(Chunk chunk, IntPredicate wanted, Tally tally) {
    Window rows = chunk.samples();
    Window filled = rows;
    for (int s = 0; s < tags.length; s++) {
      Tag tag = tags[s];
      double[] held = null;
      for (int i = 0; i < rows.length(); i++) {
        double value = rows.value(s, i);
        if (!Chunk.isLost(value)) {
          tag.see(value);
          tally.scattered += tag.missing <= LONGEST_SKIP ? tag.missing : 0;
          tag.missing = 0;
          continue;
        }
        tag.missing++;
        if (!wanted.test(s)) {
          release(s);
        } else if (anyArrived(rows, i)) {
          tag.skipping = true;
          if (holds(s)) {
            held = held == null ? rows.channel(s) : held;
            held[i] = tag.last;
            tally.held++;
            tag.missing = 0;
          }
        }
      }
      filled = held == null ? filled : filled.with(s, held);
    }
    return new Chunk(chunk.sensors(), filled, chunk.afterBreak());
  }

  private static boolean anyArrived(Window rows, int row) {
    return IntStream.range(0, rows.sensors()).anyMatch(s -> !Double.isNaN(rows.value(s, row)));
  }
}
