package org.sensorsieve.recordings.time;

import java.util.Arrays;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/**
 * Places rows by a clock that tells them apart. A row off the grid waits for the next one, which
 * shows whether a gap began or only that row's time is wrong. A row without a reading waits too: it
 * may note an event between two samples.
 */
final class FinePlacer implements Placer {

  private final Input input;
  private final double rate;
  private final GridWriter out;
  private final TimeGrid grid;

  /** The last row placed. It is not handed on yet, for the next may contradict it. */
  private final double[] last;

  private final double[] odd;
  private double lastTime = Double.NaN;
  private double oddTime = Double.NaN;
  private double blankTime = Double.NaN;
  private long blankLine;
  private long oddLine;
  private final double[] blank;
  private long rows;
  private long flawed;

  FinePlacer(Input input, SampleBeat cadence, GridWriter out) {
    this.input = input;
    this.out = out;
    rate = cadence.rate();
    grid = new TimeGrid(cadence);
    last = new double[out.sensors()];
    odd = new double[out.sensors()];
    blank = BlockRecording.blank(1, out.sensors())[0];
  }

  @Override
  public boolean mayShare(double seconds) {
    return grid.slack(seconds) >= 1;
  }

  @Override
  public void row(long line, double seconds, double[] values) {
    if (!Double.isNaN(blankTime) && (!Double.isNaN(oddTime) || isSample(seconds))) {
      take(blankLine, blankTime, blank);
    }
    blankTime = Double.NaN;
    if (isBlank(values) && !mayShare(seconds)) {
      blankLine = line;
      blankTime = seconds;
    } else {
      take(line, seconds, values);
    }
  }

  static boolean isBlank(double[] values) {
    for (double value : values) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /** Whether the blank row has a step to itself before a row at a time. */
  private boolean isSample(double next) {
    if (rows == 0) {
      return Math.abs((next - blankTime) * rate - 1) < 1 - SampleBeat.JITTER;
    }
    return grid.offBy(blankTime) >= 0 && grid.offBy(next) > grid.offBy(blankTime);
  }

  private void take(long line, double seconds, double[] values) {
    if (!Double.isNaN(oddTime)) {
      settle(grid.offBy(seconds));
    }
    if (rows == 0) {
      out.startAt(seconds);
    }
    if (rows == 0 || grid.offBy(seconds) == 0) {
      place(line, seconds, values);
    } else {
      oddLine = line;
      oddTime = seconds;
      System.arraycopy(values, 0, odd, 0, odd.length);
    }
  }

  /** Deals with the waiting row, given how far the next would be off the grid without it. */
  private void settle(long next) {
    double seconds = oddTime;
    long own = grid.offBy(seconds);
    oddTime = Double.NaN;
    boolean rare = SizeLimits.isRare(flawed + 1, rows);
    if (rare && Math.abs(own) == 1 && next == 1) {
      flaw("The row has the time of a neighbour, and is taken for the sample between the two.");
      place(oddLine, grid.due(), odd);
    } else if (rare && own == -1 && seconds == lastTime) {
      flaw("The time repeats, with other readings. Such samples count as missing.");
      Arrays.setAll(
          last,
          s ->
              Double.isNaN(last[s]) || last[s] == odd[s]
                  ? odd[s]
                  : Double.isNaN(odd[s]) ? last[s] : Double.NaN);

    } else if (own < 0) {
      throw out.outOfOrder(oddLine, seconds - lastTime, rate);
    } else {
      place(oddLine, seconds, odd);
    }
  }

  private void flaw(String message) {
    flawed++;
    input.warn(message, oddLine, () -> message);
  }

  private void place(long line, double seconds, double[] values) {
    if (rows++ > 0) {
      out.add(last);
    }
    long skipped = grid.skipped(seconds);
    if (skipped > 0) {
      out.gap(line, seconds - lastTime, skipped);
    }
    lastTime = seconds;
    System.arraycopy(values, 0, last, 0, last.length);
  }

  @Override
  public void finish() {
    if (!Double.isNaN(blankTime)
        && (rows == 0 || !Double.isNaN(oddTime) || grid.offBy(blankTime) >= 0)) {
      take(blankLine, blankTime, blank);
    }
    if (!Double.isNaN(oddTime)) {
      settle(Long.MAX_VALUE);
    }
    if (rows > 0) {
      out.add(last);
    }
  }
}
