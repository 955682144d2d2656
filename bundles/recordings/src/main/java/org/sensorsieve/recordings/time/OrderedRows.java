package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.time.Instant;
import java.util.function.DoublePredicate;
import org.sensorsieve.core.align.StampScreen;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/**
 * Rows in order of time, without those that were written twice and those whose time is a stray.
 *
 * @param step the usual seconds from row to row
 * @param since the time before which first rows are strays
 * @param mayShare whether the clock is too coarse to tell a row at a time from the one above
 */
record OrderedRows(Input input, TimedRows rows, double step, double since, DoublePredicate mayShare)
    implements TimedRows {
  private static final String STRAY = "The time is far from those around it.";

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never shared.
  private record Row(long line, double seconds, double[] values) {}

  /** Names the first line whose time is a stray. */
  static void warn(Input input, long line) {
    input.warn("stray", line, () -> STRAY + " Such rows count as missing.");
  }

  /** The time by this machine's clock. */
  static double now() {
    return Epochs.seconds(Instant.now());
  }

  @Override
  public void scan(Listener listener) throws IOException {
    Pass pass = new Pass(listener);
    rows.scan(pass);
    pass.screen.finish();
  }

  private final class Pass implements Listener, StampScreen.Listener<Row> {
    private final Listener out;
    private final RepeatedRows repeats = new RepeatedRows();
    private final StampScreen<Row> screen = new StampScreen<>(true, this);
    private long seen;
    private long strays;

    Pass(Listener out) {
      this.out = out;
      screen.step(step);
      screen.clock(now());
    }

    @Override
    public void row(long line, double seconds, double[] values) {
      if (Double.isNaN(seconds)) {
        out.row(line, seconds, values);
      } else if (repeats.isRepeat(seconds, values, mayShare.test(seconds))) {
        input.warn("repeat", line, () -> "The row repeats one above. Such rows are skipped.");
      } else if (seen++ == strays && seconds < since) {
        drop(line);
      } else if (screen.passes(seconds)) {
        out.row(line, seconds, values);
      } else {
        screen.offer(seconds, new Row(line, seconds, values.clone()));
      }
    }

    @Override
    public void believed(Row row) {
      out.row(row.line, row.seconds, row.values);
    }

    @Override
    public void stray(Row row) {
      drop(row.line);
    }

    private void drop(long line) {
      if (!SizeLimits.isRare(++strays - StampScreen.WITNESSES, seen)) {
        throw input.error(
            line,
            STRAY
                + " So are many. Mend them, split the file where its clock was set, or "
                + RowGrid.DO_WITHOUT);
      }
      warn(input, line);
    }
  }
}
