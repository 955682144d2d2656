package org.sensorsieve.recordings;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The times of a wide table's rows in one pass over it: through midnight where there is no date,
 * and through the segments of a LabVIEW file, each of which has a header of its own.
 */
final class Timeline {
  /** Seconds by which the computer's clock may misplace a segment that follows without a break. */
  private static final double SEGMENT_JITTER = 0.05;

  private final Input input;
  private final Optional<TimeColumn> time;
  private final boolean segmented;
  private final double cycle;
  private final Map<String, String> segment = new HashMap<>();
  private final double period;
  private boolean special;
  private boolean opening = true;
  private double offset;
  private double previous = Double.NaN;

  Timeline(Columns columns, Optional<TimeColumn> time) {
    this.time = time;
    input = columns.input();
    segmented = columns.table().dialect() == Dialect.LVM;
    cycle = time.map(TimeColumn::cycle).orElse(Double.NaN);
    columns.table().header().forEach(line -> segment.put(line.cell(0), line.cell(1)));
    period = 1 / Cadence.statedRate(segment.getOrDefault("Delta_X", ""));
  }

  /** Takes in the row if it belongs to a segment's header. */
  boolean isSegmentHeader(Rows row) {
    if (!segmented) {
      return false;
    }
    String key = row.cell(0);
    if (special || key.equals("***Start_Special***")) {
      special = !key.equals("***End_Special***");
      return true;
    }
    if (!Dialect.LVM.isSegmentKey(key)) {
      return false;
    }
    String before = segment.put(key, row.cell(1));
    if (key.equals("Delta_X")
        && before != null
        && !before.equals(row.cell(1))
        && !input.options().ignoresTimes()) {
      throw input.error(
          row.line(),
          "The time step changes from " + Input.quote(before) + ". Split the file here.");
    }
    opening = true;
    return true;
  }

  /** The row's time, or NaN if it has none. */
  double seconds(Rows row) {
    double own = time.isPresent() ? time.get().seconds(row) : Double.NaN;
    if (segmented && !input.options().ignoresTimes()) {
      return inSegment(own);
    }
    if (own + offset < previous - cycle / 2) {
      offset += cycle;
    }
    previous = Double.isNaN(own) ? previous : own + offset;
    return own + offset;
  }

  private double inSegment(double own) {
    if (time.isPresent() && Double.isNaN(own)) {
      return own;
    }
    double next = time.isPresent() ? own + offset : previous + period;
    if (opening) {
      double stated =
          Stamp.parse(segment.get("Date") + " " + segment.get("Time"))
              .map(s -> s.epoch("ymd"))
              .orElse(0.0);
      if (Double.isNaN(previous)) {
        next = stated;
      } else if (time.isEmpty() || next <= previous) {
        next =
            stated > previous + period + Math.max(SEGMENT_JITTER, period)
                ? stated
                : previous + period;
      }
      offset = next - own;
      opening = false;
    }
    previous = next;
    return next;
  }
}
