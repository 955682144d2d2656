package org.sensorsieve.recordings.historian;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.input.Selection;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.UnitNames;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.DataRows;
import org.sensorsieve.recordings.table.Line;
import org.sensorsieve.recordings.table.Qualities;
import org.sensorsieve.recordings.table.RowCells;
import org.sensorsieve.recordings.table.RowCursor;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.Lockstep;
import org.sensorsieve.recordings.time.Midnights;
import org.sensorsieve.recordings.time.RowGrid;
import org.sensorsieve.recordings.time.SampleBeat;
import org.sensorsieve.recordings.time.Scattered;
import org.sensorsieve.recordings.time.SlowTagGrid;
import org.sensorsieve.recordings.time.WallClock;

/** A table with a row for each tag and time, in any order of rows. */
public final class HistorianExport {
  private static final int TIMES_KEPT = 1 << 20;
  private static final int LONGEST_TAG = SizeLimits.NAME;

  private final Columns columns;
  private final Input input;
  private final ColumnRoles layout;
  private final int[] tag;
  private final Qualities qualities;
  private final WallClock clock;
  private final Map<String, Scattered.Times> byTag = new TreeMap<>();
  private final Map<String, String> bySpelling = new HashMap<>();
  private final Map<String, String> unitsByTag = new HashMap<>();
  private final int unitColumn;
  private int room = Scattered.ROOM;

  /** Hears a row of data. Its time is NaN if times are ignored. */
  @FunctionalInterface
  private interface Listener {
    void row(DataRows data, String tag, double seconds);
  }

  private HistorianExport(Columns columns, ColumnRoles layout) throws IOException {
    this.columns = columns;
    this.layout = layout;
    input = columns.input();
    tag = TagColumns.of(columns, layout).stream().mapToInt(Integer::intValue).toArray();
    qualities = new Qualities(columns, layout.qualities());
    unitColumn =
        Arrays.stream(columns.where(c -> ColumnNames.isUnit(columns.name(c))))
            .findFirst()
            .orElse(-1);
    clock = new WallClock(input, layout.time().filter(this::descends).isPresent());
  }

  /** The recording, if the table has this shape. */
  public static Optional<Recording> open(Columns columns) throws IOException {
    Optional<ColumnRoles> layout = ColumnRoles.of(columns);
    return layout.isEmpty()
        ? Optional.empty()
        : Optional.of(new HistorianExport(columns, layout.get()).open());
  }

  private boolean descends(TimeColumn time) {
    Map<String, Double> previous = new HashMap<>();
    double onwards = 0;
    for (Line line : columns.table().sample()) {
      double seconds = time.seconds(line);
      Double before = Double.isNaN(seconds) ? null : previous.put(spelling(line), seconds);
      onwards += before == null ? 0 : Math.signum(seconds - before);
    }
    return onwards < 0;
  }

  private Recording open() throws IOException {
    scan(this::survey);
    if (clock.isAssumed()) {
      byTag.clear();
      scan(this::survey);
    }
    qualities.settle();
    if (byTag.isEmpty()) {
      throw input.error("It has no row with a tag and a time.");
    }
    List<String> tags = List.copyOf(byTag.keySet());
    int each = layout.alternatives() ? 1 : layout.values().size();
    SizeLimits.checkWidth(input, (long) tags.size() * each, "tags");
    List<String> shown = withoutKey(tags);
    List<String> all =
        Selection.numbered(
            IntStream.range(0, tags.size() * each)
                .mapToObj(i -> shown.get(i / each) + (each == 1 ? "" : "/" + valueName(i % each)))
                .toList());
    int[] picked = Selection.of(input, all);
    Map<String, int[]> places = new HashMap<>();
    List<Scattered.Times> times = new ArrayList<>();
    for (int index : picked) {
      places
              .computeIfAbsent(
                  tags.get(index / each),
                  name -> IntStream.generate(() -> -1).limit(each).toArray())[index % each] =
          times.size();
      times.add(byTag.get(tags.get(index / each)));
    }
    List<String> sensors = Selection.names(all, picked);
    Scattered.Readings readings =
        listener -> {
          String[] units = new String[sensors.size()];
          scan(
              (data, name, seconds) -> {
                int[] own = places.get(name);
                for (int v = 0; own != null && v < own.length; v++) {
                  if (own[v] >= 0) {
                    listener.reading(
                        data.row().line(),
                        own[v],
                        seconds,
                        reading(data, valueColumn(data.row(), v), units, own[v]));
                  }
                }
              });
        };
    List<String> stated =
        Arrays.stream(picked)
            .mapToObj(index -> each == 1 ? unitsByTag.getOrDefault(tags.get(index), "") : "")
            .toList();
    return place(sensors, times, readings).described(stated, List.of());
  }

  private Recording place(
      List<String> sensors, List<Scattered.Times> times, Scattered.Readings readings)
      throws IOException {
    if (layout.time().isEmpty()) {
      return RowGrid.at(
          input,
          sensors,
          SampleBeat.settle(input, Double.NaN),
          Lockstep.of(input, sensors, times, readings));
    }
    if (times.stream().anyMatch(Scattered.Times::isCoarse)) {
      return RowGrid.of(input, sensors, Lockstep.of(input, sensors, times, readings), false);
    }
    DoubleSummaryStatistics steps =
        times.stream().mapToDouble(Scattered.Times::step).summaryStatistics();
    boolean fast =
        steps.getMax() < SlowTagGrid.SHORTEST_STEP
            && (!input.options().group().byRate()
                || steps.getMax() <= SlowTagGrid.APART * steps.getMin());
    Optional<Recording> levels = fast ? Optional.empty() : SlowTagGrid.of(input, sensors, readings);
    return levels.orElseGet(() -> Scattered.open(input, sensors, times, readings));
  }

  /**
   * InfluxDB spells a tag as sensor=S01. A caller that knows it by that spelling still gets it so.
   */
  private List<String> withoutKey(List<String> tags) {
    String key = tags.get(0).substring(0, tags.get(0).indexOf('=') + 1);
    boolean keyed =
        key.matches("\\w+=")
            && tags.stream()
                .allMatch(
                    tag ->
                        tag.startsWith(key)
                            && tag.length() > key.length()
                            && tag.lastIndexOf('=') < key.length());
    return keyed && tags.stream().noneMatch(input.options().askedFor())
        ? tags.stream().map(tag -> tag.substring(key.length())).toList()
        : tags;
  }

  private String valueName(int value) {
    String name = columns.name(layout.values().get(value));
    return name.isEmpty() ? Integer.toString(value + 1) : name;
  }

  /** The first pass: the tags, their times and the quality codes. */
  private void survey(DataRows data, String name, double seconds) {
    Scattered.Times times = byTag.computeIfAbsent(name, added -> new Scattered.Times());
    if (room * byTag.size() > TIMES_KEPT) {
      room /= 2;
      byTag.values().forEach(known -> known.shrink(room));
    }
    RowCursor row = data.row();
    times.add(row.line(), seconds, row.cell(valueColumn(row, 0)).hashCode(), room);
    qualities.see(row);
    if (unitsByTag.getOrDefault(name, "").isEmpty()) {
      unitsByTag.put(
          name,
          UnitNames.of(unitColumn < 0 ? row.unit(valueColumn(row, 0)) : row.cell(unitColumn)));
    }
  }

  private void scan(Listener listener) throws IOException {
    Optional<TimeColumn> time = layout.time();
    Map<String, WallClock.Series> clocks = new HashMap<>();
    Map<String, Midnights> days = new HashMap<>();
    double cycle = time.map(TimeColumn::cycle).orElse(Double.NaN);
    try (DataRows data = new DataRows(columns, time.isPresent())) {
      RowCursor row = data.row();
      while (data.next()) {
        double seconds = time.isPresent() ? time.get().seconds(row) : Double.NaN;
        if (time.isPresent() && Double.isNaN(seconds)) {
          data.untimed(time.get());
        } else if (row.isEmpty(tag[0]) || isCutInItsKey(data)) {
          input.warn(
              "untagged",
              row.line(),
              () -> "The row has no tag, or is cut short. Such rows are skipped.");
        } else if (time.isPresent()
            || !Double.isNaN(row.number(valueColumn(row, 0), columns.numbers()))
            || !data.takeHeader()) {
          data.accept();
          String name = name(row);
          if (cycle > 0) {
            seconds = days.computeIfAbsent(name, added -> new Midnights(cycle)).seconds(seconds);
          }
          double utc =
              time.filter(TimeColumn::local).isEmpty()
                  ? seconds
                  : clocks.computeIfAbsent(name, added -> clock.series()).utc(row.line(), seconds);
          if (time.isEmpty() || !Double.isNaN(utc)) {
            listener.row(data, name, utc);
          }
        }
      }
    }
  }

  /** Whether the row stops within its tag or its time, and would make up another. */
  private boolean isCutInItsKey(DataRows data) {
    RowCursor row = data.row();
    return (data.isShort()
            && Arrays.stream(tag).anyMatch(column -> row.place(column) >= row.size() - 1))
        || layout
            .time()
            .filter(
                time ->
                    (data.isShort() && row.place(time.column()) >= row.size() - 1)
                        || data.isCut(time.column()))
            .isPresent();
  }

  private String spelling(RowCells row) {
    return tag.length == 1
        ? row.cell(tag[0])
        : Arrays.stream(tag)
            .mapToObj(row::cell)
            .filter(cell -> !cell.isEmpty())
            .collect(Collectors.joining("/"));
  }

  private String name(RowCursor row) {
    String spelling = spelling(row);
    String known = bySpelling.get(spelling);
    if (known != null) {
      return known;
    }
    if (spelling.indexOf('\ufffd') >= 0) {
      throw input.error(
          row.line(),
          "The tag "
              + Input.quote(spelling)
              + " is not "
              + columns.table().file().charset()
              + " text. Give --encoding.");
    }
    if (spelling.length() > LONGEST_TAG) {
      throw input.error(row.line(), "The tag is over the limit of 1,000 characters.");
    }
    SizeLimits.checkWidth(input, bySpelling.size() + 1L, "tags");
    String name = Normalizer.normalize(ColumnNames.tidy(spelling), Normalizer.Form.NFC);
    bySpelling.put(spelling, name);
    return name;
  }

  static String limited(String cell) {
    return cell.substring(0, Math.min(cell.length(), LONGEST_TAG));
  }

  private int valueColumn(RowCursor row, int value) {
    if (layout.alternatives() && layout.values().size() > 1) {
      for (int column : layout.values()) {
        if (!columns.table().placeholders().isWord(row.cell(column))) {
          return column;
        }
      }
    }
    return layout.values().get(value);
  }

  /** The reading in a cell, or NaN if it is none or not good. */
  private double reading(DataRows data, int column, String[] units, int sensor) {
    RowCursor row = data.row();
    Placeholders placeholders = columns.table().placeholders();
    double reading = row.number(column, columns.numbers());
    if (qualities.isBad(row, column)) {
      return Double.NaN;
    }
    if (data.isCut(column)) {
      input.warn(
          "cut number",
          row.line(),
          () -> "The row stops within its last number, which counts as missing.");
      return Double.NaN;
    }
    if (!Double.isNaN(reading)) {
      data.checkUnit(column, units, sensor);
      return placeholders.screen(reading, Placeholders.Range.ANY, row.line());
    }
    String cell = row.cell(column);
    if (Numbers.isNumber(cell)) {
      throw input.error(row.line(), data.notANumber(column));
    }
    if (!placeholders.isWord(cell)) {
      input.warn(
          "text",
          row.line(),
          () -> Input.quote(cell) + " is not a number. Such values count as missing.");
    }
    return Double.NaN;
  }
}
