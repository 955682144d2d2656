package org.sensorsieve.recordings.wide;

import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.Epochs;

/**
 * Times through midnight where there is no date, and through joined files that each count from the
 * start.
 */
final class PlainTimeline implements Timeline {
  private final Input input;
  private final TimeColumn time;
  private final double cycle;
  private final double origin;
  private double offset;
  private double previous = Double.NaN;
  private double partStart = Double.NaN;
  private double ownStart;
  private long partRows;
  private int part;
  private boolean descends;

  /** The origin is the date from which times count that have none, or 0. */
  PlainTimeline(TimeColumn time, double origin) {
    this.time = time;
    this.origin = origin;
    input = time.columns().input();
    cycle = time.cycle();
  }

  @Override
  public double seconds(DataRows data) {
    double own = time.seconds(data.row());
    if (Double.isNaN(own) || Epochs.isDate(own)) {
      return own;
    }
    if (Math.abs(own + offset - previous) > cycle / 2
        && (own + offset < previous
            || (previous - offset < cycle / 4 && own > cycle * 3 / 4 && descends))) {
      offset += own + offset < previous ? cycle : -cycle;
    }
    if (data.part() != part && partRows > 1) {
      double step = (previous - partStart) / (partRows - 1);
      if (step > 0 && Math.abs(own - ownStart) < 1.5 * step && Double.isNaN(cycle)) {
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
    descends = own + offset < previous || (descends && own + offset == previous);
    previous = own + offset;
    if (partRows++ == 0) {
      partStart = previous;
      ownStart = own;
    }
    return origin + previous;
  }
}
