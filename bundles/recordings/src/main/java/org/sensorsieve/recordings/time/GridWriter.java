package org.sensorsieve.recordings.time;

import java.util.Arrays;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.WindowCutter;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/** Hands on samples, and missing ones for the gaps. */
final class GridWriter {
  private final Input input;
  private final WindowCutter cutter;
  private final double[] nothing;
  private long present;
  private double missing;

  GridWriter(Input input, int sensors, WindowCutter cutter) {
    this.input = input;
    this.cutter = cutter;
    nothing = new double[sensors];
    Arrays.fill(nothing, Double.NaN);
  }

  int sensors() {
    return nothing.length;
  }

  void startAt(double seconds) {
    cutter.startAt(Epochs.instant(seconds));
  }

  void add(double[] values) {
    present++;
    cutter.add(values);
  }

  /** Leaves samples out before a row whose time is {@code step} after that of the row above. */
  void gap(long line, double step, long samples) {
    missing += (double) samples;
    if (!SizeLimits.gapFits(missing * nothing.length, (double) present * nothing.length)) {
      throw input.error(
          line,
          jump(step)
              + ", which is past the limit for gaps. Mend the time, or split the file here.");
    }
    input.warn(
        "gap", line, () -> jump(step) + ". This gap and any later ones count as missing samples.");
    for (long i = 0; i < samples; i++) {
      cutter.add(nothing);
    }
  }

  private static String jump(double step) {
    return "The time jumps by " + SampleBeat.plain(step) + " s";
  }

  /** The refusal of a row that comes too early, with the cure for each cause. */
  InputException outOfOrder(long line, double step, double rate) {
    String what =
        step < 0
            ? "goes back by " + SampleBeat.plain(-step) + " s"
            : step == 0
                ? "often repeats, with other readings"
                : "comes too early for " + SampleBeat.hertz(rate);
    boolean anHour = step <= 0 && Math.abs(step + 3600 - 1 / rate) < 300;
    String cure =
        anHour
            ? "If summer time ends here, give --zone, as in --zone Europe/Berlin. If the clock was set, "
            : step < 0
                ? "If rows are out of order, give --sort. If the clock was set or started again, "
                : "If the rate changes, split the file here. If only the times are poor, ";
    return input.error(line, "The time " + what + ". " + cure + RowGrid.DO_WITHOUT);
  }
}
