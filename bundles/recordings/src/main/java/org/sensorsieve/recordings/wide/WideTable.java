package org.sensorsieve.recordings.wide;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sensorsieve.core.align.Rates;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.TimeUnits;
import org.sensorsieve.recordings.table.CellKind;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.Dialect;
import org.sensorsieve.recordings.table.Line;
import org.sensorsieve.recordings.table.Table;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.Joined;
import org.sensorsieve.recordings.time.RowGrid;
import org.sensorsieve.recordings.time.SampleBeat;
import org.sensorsieve.recordings.time.Stamp;
import org.sensorsieve.recordings.time.StatedStep;
import org.sensorsieve.recordings.time.Timing;
import org.sensorsieve.recordings.time.WallClock;

/** A table with a column for each sensor. */
public final class WideTable {
  private static final Pattern POINTS =
      Pattern.compile(
          "(?i)\\b(?:npts|ndata|points)\\s*[=:,]\\s*(\\d{2,9})\\b|\\b(\\d{2,9})[ ,]+(?:[a-z]+ )?(?:points|pts|values)\\b");

  private WideTable() {}

  public static Recording open(Columns columns) throws IOException {
    Input input = columns.input();
    SensorColumns sensors = SensorColumns.of(columns);
    List<Integer> clocks = sensors.ownTimes().stream().distinct().toList();
    if (clocks.size() < 2 || !input.options().align()) {
      return open(columns, sensors);
    }
    List<Recording> parts = new ArrayList<>();
    for (int clock : clocks) {
      parts.add(open(columns, sensors.servedBy(clock)));
    }
    return Joined.of(
        input, parts.stream().flatMap(part -> part.sensors().stream()).toList(), parts, true);
  }

  private static Recording open(Columns columns, SensorColumns sensors) throws IOException {
    Input input = columns.input();
    boolean ignored = input.options().ignoresTimes();
    List<StatedStep> steps = ignored ? List.of() : statedSteps(columns, sensors.read());
    double stated = steps.size() == 1 ? steps.get(0).rate() : Double.NaN;
    Optional<TimeColumn> time =
        ignored
            ? Optional.empty()
            : TimeColumn.among(
                columns, sensors.times().stream().mapToInt(Integer::intValue).toArray(), stated);
    if (time.isEmpty() && steps.size() > 1) {
      throw input.error(
          "The channels have different rates. Pick those of one rate with --sensors.");
    }
    if (time.isEmpty()) {
      refuseWrapped(columns);
    }
    double rate =
        time.isPresent()
            ? stated
            : steps.isEmpty() ? SampleBeat.settle(input, Double.NaN) : steps.get(0).settle(input);
    boolean lvm = columns.table().dialect() == Dialect.LVM;
    double origin = ignored ? 0 : catmanStart(columns, sensors.read(), stated);
    Supplier<RowTimes> timelines =
        () ->
            lvm
                ? new LvmTimeline(columns, time, sensors.read(), rate)
                : time.<RowTimes>map(column -> new PlainTimeline(column, origin))
                    .orElseGet(() -> counted(origin, rate));
    WideRows rows = new WideRows(columns, sensors, time, timelines);
    if (time.isEmpty()) {
      return RowGrid.at(input, sensors.names(), rate, rows)
          .described(rows.units(), sensors.counters());
    }
    refuseUntimed(columns, time.get(), sensors);
    Recording recording = RowGrid.of(input, sensors.names(), rows, time.get().local() && !lvm);
    if (recording instanceof RowGrid grid
        && grid.cadence().isCoarse()
        && sensors.read().size() == 1
        && ColumnNames.isValue(sensors.names().get(0))) {
      throw input.error(
          columns.table().sample().get(0).number(),
          "Several rows share each time, as in an export with a row for each tag, but no column names the tags. Give --tag-column, or name the one sensor with --names.");
    }
    return recording.described(rows.units(), sensors.counters());
  }

  /**
   * For a table without a time column: the time of its first row if that is known, and no other.
   */
  private static RowTimes counted(double origin, double rate) {
    long[] rows = {0};
    return data -> origin > 0 ? origin + rows[0]++ / rate : Double.NaN;
  }

  /** The different steps in the header of a LabVIEW or catman file. */
  private static List<StatedStep> statedSteps(Columns columns, List<Integer> read) {
    Table table = columns.table();
    Optional<Line> steps = table.headerRow(table.dialect() == Dialect.LVM ? "Delta_X" : "dt =");
    if (steps.isEmpty() || table.dialect() == Dialect.PLAIN) {
      return List.of();
    }
    double unit =
        TimeUnits.seconds(table.headerRow("X_Unit_Label").map(line -> line.cell(1)).orElse(""))
            .orElse(1);
    return read.stream()
        .filter(column -> columns.kind(column) == CellKind.NUMBER)
        .map(steps.get()::cell)
        .map(
            cell ->
                StatedStep.of(
                    cell.replaceAll("^dt =\\s*| .*", ""), TimeUnits.seconds(cell).orElse(unit)))
        .filter(step -> Rates.isPlausible(step.rate()))
        .distinct()
        .toList();
  }

  /** The time from which a catman file counts, or 0. */
  private static double catmanStart(Columns columns, List<Integer> read, double rate) {
    Input input = columns.input();
    Optional<Line> row =
        columns
            .table()
            .headerRow("T0 =")
            .filter(line -> columns.table().dialect() == Dialect.CATMAN);
    String order = input.options().dateOrder().isEmpty() ? "mdy" : input.options().dateOrder();
    List<Timing> starts = new ArrayList<>();
    for (int column : read) {
      row.flatMap(line -> Stamp.parse(line.cell(column).replaceFirst("^T0 =\\s*", "")))
          .map(stamp -> WallClock.utc(input, stamp, order))
          .filter(Epochs::isDate)
          .ifPresent(
              start -> starts.add(new Timing(columns.name(column), rate > 0 ? rate : 1, start)));
    }
    return starts.isEmpty() ? 0 : Timing.refuseApart(input, starts);
  }

  private static void refuseUntimed(Columns columns, TimeColumn time, SensorColumns sensors) {
    List<Line> sample = columns.table().sample();
    List<Line> untimed =
        sample.stream()
            .filter(
                line ->
                    Double.isNaN(time.seconds(line))
                        && !line.cell(0).startsWith("#")
                        && sensors.read().stream().anyMatch(c -> !line.cell(c).isEmpty()))
            .toList();
    if (untimed.size() > 2 + sample.size() / 10 && sensors.ownTimes().isEmpty()) {
      Line first = untimed.get(0);
      throw columns
          .input()
          .error(
              first.number(),
              Input.quote(first.cell(time.column()))
                  + " is not a time, and many rows have none. Mend them, or "
                  + RowGrid.DO_WITHOUT);
    }
  }

  /**
   * Strong-motion formats put one channel's values several to a line, under a count of them all.
   */
  private static void refuseWrapped(Columns columns) throws IOException {
    Table table = columns.table();
    String header =
        table.header().stream()
            .limit(200)
            .map(line -> Input.shorten(String.join(" ", line.cells())))
            .collect(Collectors.joining("\n"));
    long[] counts =
        POINTS
            .matcher(header)
            .results()
            .mapToLong(
                found -> Long.parseLong(Objects.requireNonNullElse(found.group(1), found.group(2))))
            .toArray();
    int width = columns.where(c -> columns.kind(c) == CellKind.NUMBER).length;
    if (counts.length == 0 || width < 2 || table.syntax().separator() != ' ') {
      return;
    }
    long rows = 0;
    try (DataRows data = new DataRows(columns, false)) {
      for (; rows * width < 4 * Arrays.stream(counts).max().orElseThrow() && data.next(); rows++) {
        data.count();
      }
    }
    for (long count : counts) {
      if (rows * width > count - width && rows < count && rows * width < 4 * count) {
        throw columns
            .input()
            .error(
                "It seems to hold "
                    + count
                    + " values of one channel, "
                    + width
                    + " to a line. Save them one to a line.");
      }
    }
  }
}
