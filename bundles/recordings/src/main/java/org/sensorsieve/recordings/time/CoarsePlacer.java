package org.sensorsieve.recordings.time;

import java.util.ArrayList;
import java.util.List;
import org.sensorsieve.recordings.input.Input;

/**
 * Places rows by a clock that ticks less often than they come. The rows of a tick are counted
 * first: they follow those before, unless the clock or their number shows that some were lost.
 */
final class CoarsePlacer implements Placer {
  /** So many overfull ticks in a row are a higher rate, and not rows that were delivered late. */
  private static final int CROWDED = 5;

  private final Input input;
  private final SampleBeat cadence;
  private final GridWriter out;
  private final double perTick;
  private final List<double[]> rows = new ArrayList<>();
  private long firstLine;
  private double time = Double.NaN;
  private double previousTime = Double.NaN;

  /** The samples from the start of the previous tick to the last one placed. */
  private double sincePrevious;

  private boolean previousWasShort;
  private int crowded;

  CoarsePlacer(Input input, SampleBeat cadence, GridWriter out) {
    this.input = input;
    this.cadence = cadence;
    this.out = out;
    perTick = cadence.tick() * cadence.rate();
  }

  @Override
  public boolean mayShare(double seconds) {
    return true;
  }

  @Override
  public void row(long line, double seconds, double[] values) {
    if (seconds < time) {
      throw out.outOfOrder(line, seconds - time, cadence.rate());
    }
    if (seconds != time) {
      place(false);
      time = seconds;
      firstLine = line;
    }
    if (rows.size() > 100 * perTick
        || (long) rows.size() * values.length > BlockRecording.BLOCK_VALUES) {
      throw input.error(
          firstLine, "The clock stands still from here on. Mend it, or " + RowGrid.DO_WITHOUT);
    }
    rows.add(values.clone());
  }

  private void place(boolean last) {
    if (rows.isEmpty()) {
      return;
    }
    double lacking = perTick - rows.size();
    double step = time - previousTime;
    boolean jump = step > 1.5 * cadence.tick();
    crowded = !jump && -lacking > perTick / 4 + cadence.slack() ? crowded + 1 : 0;
    if (crowded == CROWDED) {
      throw out.outOfOrder(firstLine, 1 / cadence.rate(), cadence.rate());
    }
    // The first rows, and those after a break, are the last of their tick.
    boolean resumes = Double.isNaN(step) || jump || (previousWasShort && !last);
    double before = resumes ? lacking : 0;
    if (Double.isNaN(step)) {
      out.startAt(time + Math.max(0, Math.floor(lacking)) / cadence.rate());
    } else {
      double lost = step * cadence.rate() - sincePrevious + before;
      if (lost > cadence.slack()) {
        out.gap(firstLine, step, Math.round(lost));
      }
    }
    rows.forEach(out::add);
    sincePrevious = before + rows.size();
    previousWasShort = !resumes && lacking > cadence.slack();
    previousTime = time;
    rows.clear();
  }

  @Override
  public void finish() {
    place(true);
  }
}
