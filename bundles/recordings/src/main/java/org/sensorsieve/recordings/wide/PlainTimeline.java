package org.sensorsieve.recordings.wide;

import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.Midnights;

/**
 * Times through midnight where there is no date, and through joined files that each count from the
 * start.
 */
final class PlainTimeline implements RowTimes {
  private static final double DAY = 86_400;

  private final Input input;
  private final TimeColumn time;
  private final Midnights midnights;
  private final double origin;
  private double offset;
  private double previous = Double.NaN;
  private double partStart = Double.NaN;
  private double ownStart;
  private long partRows;
  private int part;
  private double lastDate = Double.NaN;
  private double lastStep = Double.NaN;

  /** The origin is the date from which times count that have none, or 0. */
  PlainTimeline(TimeColumn time, double origin) {
    this.time = time;
    this.origin = origin;
    input = time.columns().input();
    midnights = new Midnights(time.cycle());
  }

  @Override
  public double seconds(DataRows data) {
    double own = time.seconds(data.row());
    if (Double.isNaN(own)) {
      return own;
    }
    if (Epochs.isDate(own)) {
      return dated(own);
    }
    own = midnights.seconds(own);
    if (data.part() != part && partRows > 1) {
      double step = (previous - partStart) / (partRows - 1);
      if (step > 0 && Math.abs(own - ownStart) < 1.5 * step) {
        input.warn(
            "restart",
            data.row().line(),
            () ->
                "The time starts again under a new header. The rows are taken to follow without a pause; if there was one, split the file here.");
        offset = previous + step - own;
        partRows = 0;
      }
    }
    part = data.part();
    previous = own + offset;
    if (partRows++ == 0) {
      partStart = previous;
      ownStart = own;
    }
    return origin + previous;
  }

  /** Some loggers write midnight as 00:00 of the day that ends. */
  private double dated(double own) {
    double step = own + DAY - lastDate;
    boolean ending = own % DAY == 0 && own < lastDate && step > 0 && step < 1.5 * lastStep;
    double seconds = ending ? own + DAY : own;
    lastStep = seconds - lastDate;
    lastDate = seconds;
    return seconds;
  }
}
