package org.sensorsieve.recordings.wide;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.table.CellKind;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.Dialect;
import org.sensorsieve.recordings.table.Line;
import org.sensorsieve.recordings.table.RowCursor;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.Stamp;
import org.sensorsieve.recordings.time.Timing;
import org.sensorsieve.recordings.time.WallClock;

/** The times of a LabVIEW file, each of whose segments may have a header of its own. */
final class LvmTimeline implements RowTimes {
  /** Seconds by which the computer's clock may misplace a segment that follows without a break. */
  private static final double SEGMENT_JITTER = 0.05;

  private final Columns columns;
  private final Input input;
  private final Optional<TimeColumn> time;
  private final int[] read;
  private final double period;
  private final Map<String, Line> header = new HashMap<>();
  private final Map<String, String> unchanging = new HashMap<>();
  private boolean special;
  private boolean opening = true;
  private double offset;
  private double previous = Double.NaN;
  private double segmentStart;
  private double statedStart;
  private double statedOffset;

  LvmTimeline(Columns columns, Optional<TimeColumn> time, List<Integer> read, double rate) {
    this.columns = columns;
    this.time = time;
    this.read =
        read.stream()
            .mapToInt(Integer::intValue)
            .filter(c -> columns.kind(c) == CellKind.NUMBER)
            .toArray();
    input = columns.input();
    period = 1 / rate;
    columns.table().header().forEach(line -> header.put(line.cell(0), line));
  }

  @Override
  public boolean isHeader(DataRows data) {
    String key = data.row().written(0);
    if (special || key.equals("***Start_Special***")) {
      special = !key.equals("***End_Special***");
      return true;
    }
    if (!Dialect.LVM.isSegmentKey(key)) {
      return false;
    }
    if (key.equals("X_Value")) {
      data.takeHeader();
    }
    header.put(key, data.row().keep());
    opening = true;
    return true;
  }

  @Override
  public double seconds(DataRows data) {
    RowCursor row = data.row();
    double own = time.isPresent() ? time.get().seconds(row) : Double.NaN;
    if (time.isPresent() && Double.isNaN(own)) {
      return own;
    }
    double next = time.isPresent() ? own + offset : previous + period;
    if (opening) {
      refuseChange(row, "Y_Unit_Label", "unit");
      if (!input.options().ignoresTimes()) {
        refuseChange(row, "Delta_X", "time step");
        next = open(row, next);
      }
      offset = next - own;
      opening = false;
    }
    previous = next;
    return next;
  }

  /** The time of a segment's first row: where the rows lead, unless its header shows a pause. */
  private double open(RowCursor row, double next) {
    List<Timing> starts =
        Arrays.stream(read)
            .filter(c -> !cell(row, "Time", c).isEmpty())
            .mapToObj(c -> new Timing(columns.name(c), 1 / period, stamp(row, c) + x0(row, c)))
            .toList();
    if (!starts.isEmpty() && period > 0) {
      Timing.refuseApart(input, starts);
    }
    int first =
        Arrays.stream(read).filter(c -> !cell(row, "Time", c).isEmpty()).findFirst().orElse(1);
    double stamp = stamp(row, first);
    double x0 = x0(row, first);
    double stated = segmentStart + Math.max(stamp - statedStart, x0 - statedOffset);
    if (Double.isNaN(previous)) {
      segmentStart = Epochs.isDate(next) ? next : stamp;
    } else {
      double following = next > previous ? next : previous + period;
      segmentStart = stated > following + Math.max(SEGMENT_JITTER, period) ? stated : following;
    }
    statedStart = stamp;
    statedOffset = x0;
    return segmentStart;
  }

  private double stamp(RowCursor row, int column) {
    return Stamp.parse(cell(row, "Date", column) + " " + cell(row, "Time", column))
        .map(stamp -> WallClock.utc(input, stamp, "ymd"))
        .orElse(0.0);
  }

  private double x0(RowCursor row, int column) {
    double x0 = Numbers.EITHER.parse(cell(row, "X0", column));
    return Double.isFinite(x0) ? x0 : 0;
  }

  private void refuseChange(RowCursor row, String key, String what) {
    for (int column : read) {
      String now = cell(row, key, column);
      String before = now.isEmpty() ? null : unchanging.putIfAbsent(key + column, now);
      if (before != null && !before.equals(now)) {
        throw input.error(
            row.line(),
            "The "
                + what
                + " of "
                + columns.label(column)
                + " changes from "
                + Input.quote(before)
                + " to "
                + Input.quote(now)
                + ". Split the file above this segment.");
      }
    }
  }

  /** A channel's entry in the header. */
  private String cell(RowCursor row, String key, int column) {
    Line line = header.get(key);
    return line == null ? "" : line.cell(row.place(column));
  }
}
