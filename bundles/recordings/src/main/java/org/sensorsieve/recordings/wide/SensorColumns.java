package org.sensorsieve.recordings.wide;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Quality;
import org.sensorsieve.recordings.input.Selection;
import org.sensorsieve.recordings.table.CellKind;
import org.sensorsieve.recordings.table.Columns;
import org.sensorsieve.recordings.table.Dialect;
import org.sensorsieve.recordings.table.Line;

/**
 * The columns of a wide table that are read, and those that hold their times.
 *
 * @param read the columns of the sensors that were asked for
 * @param ownTimes for each of those the time column that serves it, if there are several
 */
record SensorColumns(
    List<String> names,
    List<Integer> read,
    List<Integer> times,
    List<Integer> ownTimes,
    List<Quality.Column> qualities,
    List<String> counters) {
  static SensorColumns of(Columns columns) {
    Input input = columns.input();
    int stated = columns.statedTime();
    Predicate<String> asked = input.options().askedFor();
    List<Quality.Column> qualities = qualities(columns);
    Set<Integer> qualifying =
        qualities.stream().map(Quality.Column::index).collect(Collectors.toSet());
    List<Integer> times = new ArrayList<>();
    List<Integer> sensors = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    List<String> counters = new ArrayList<>();
    for (int column = 0; column < columns.width(); column++) {
      String name = columns.name(column);
      CellKind kind = columns.kind(column);
      boolean numeric = kind == CellKind.NUMBER || kind == CellKind.EMPTY;
      if (qualifying.contains(column)
          || (kind == CellKind.EMPTY
              && (name.isEmpty() || ColumnNames.isTime(name) || ColumnNames.isComment(name)))) {
        continue;
      }
      if (column != stated && numeric && asked.test(name)) {
        sensors.add(column);
      } else if (column == stated
          || (columns.isTime(column) && (stated < 0 || !name.isEmpty() || !numeric))) {
        times.add(column);
      } else if (!numeric
          || columns.isCounter(column)
          || columns.isLabel(column)
          || ColumnNames.isCalendar(name)
          || (ColumnNames.isTag(name)
              && kind == CellKind.NUMBER
              && columns.holdsCodes(column)
              && columns.distinct(column) == 1
              && sensors.isEmpty()
              && column + 1 < columns.width())
          || ColumnNames.isComment(name)) {
        refuseUnreadTimes(columns, column);
        passedOver.add(columns.label(column));
        if (!name.isEmpty() && columns.isCounter(column)) {
          counters.add(name);
        }
      } else {
        sensors.add(column);
      }
    }
    int wanted = Math.max(input.options().sensors().size(), input.options().expected().size());
    if (!passedOver.isEmpty() && (wanted == 0 || sensors.size() < wanted)) {
      input.warn(
          "Counters, labels and text are not sensors: " + SensorNames.some(passedOver) + ".");
    }
    if (sensors.isEmpty()) {
      throw input.error("It has no column of readings, only times, counters or text.");
    }
    List<String> all = names(columns, sensors);
    int[] picked = Selection.of(input, all);
    refuseRepeats(columns, all, picked);
    List<Integer> read = Arrays.stream(picked).mapToObj(sensors::get).toList();
    List<Integer> own = ownTimes(columns, times, sensors, read);
    return new SensorColumns(
        Selection.names(all, picked),
        read,
        own.isEmpty() ? times : List.of(own.get(0)),
        own,
        qualities.stream().filter(quality -> read.stream().anyMatch(quality::covers)).toList(),
        counters);
  }

  /**
   * A "status" of all sensors may be that of a machine: it counts if its codes or the user say so.
   */
  private static List<Quality.Column> qualities(Columns columns) {
    Input input = columns.input();
    Predicate<String> asked = input.options().askedFor();
    List<Quality.Column> found =
        new ArrayList<>(
            Quality.among(
                IntStream.range(0, columns.width()).mapToObj(columns::name).toList(),
                c -> columns.holdsCodes(c) && !asked.test(columns.name(c))));
    found.removeIf(
        column -> {
          if (!column.isDoubtful() || !input.options().goodQuality().isEmpty()) {
            return false;
          }
          Quality quality = new Quality(input, columns.name(column.index()), column.word());
          columns.table().sample().stream()
              .limit(500)
              .forEach(
                  line -> quality.see(line.number(), Input.shorten(line.cell(column.index()))));
          if (!quality.isClear() && column.word().equals("status")) {
            input.warn(
                "The "
                    + columns.label(column.index())
                    + " is not taken for the readings' quality. If it is, give its good codes to --good-quality.");
          }
          return !quality.isClear();
        });
    return found;
  }

  private static void refuseUnreadTimes(Columns columns, int column) {
    Input input = columns.input();
    if (ColumnNames.isTime(columns.name(column))
        && input.options().rate().isEmpty()
        && columns.where(columns::isTime).length == 0) {
      Line first = columns.table().sample().get(0);
      throw input.error(
          first.number(),
          Input.quote(first.cell(column))
              + " is not a time in any known spelling. Give --rate HZ to do without the times.");
    }
  }

  private static List<String> names(Columns columns, List<Integer> sensors) {
    List<String> names =
        Selection.orNumbers(columns.input(), sensors.stream().map(columns::name).toList());
    return columns.table().dialect() == Dialect.PLAIN ? names : Selection.numbered(names);
  }

  private static void refuseRepeats(Columns columns, List<String> all, int[] picked) {
    Map<String, Long> counts =
        all.stream().collect(Collectors.groupingBy(n -> n, Collectors.counting()));
    for (String name : Selection.names(all, picked)) {
      if (counts.getOrDefault(name, 0L) > 1) {
        throw columns
            .input()
            .error(
                columns.table().names().map(Line::number).orElse(1L),
                "Two columns are named "
                    + Input.quote(name)
                    + ". Rename one, or give --names or --header-line.");
      }
    }
  }

  /** Where time columns stand among the sensors, each serves those on its right. */
  private static List<Integer> ownTimes(
      Columns columns, List<Integer> times, List<Integer> sensors, List<Integer> read) {
    if (times.size() < 2
        || !columns.fields().isEmpty()
        || !columns.input().options().timeColumn().isEmpty()) {
      return List.of();
    }
    TreeSet<Integer> among = new TreeSet<>(times);
    NavigableSet<Integer> between =
        among.subSet(sensors.get(0), false, sensors.get(sensors.size() - 1), false);
    if (between.isEmpty()) {
      return List.of();
    }
    among.removeIf(column -> columns.kind(column) != columns.kind(between.first()));
    return among.first() > sensors.get(0)
        ? List.of()
        : read.stream().map(sensor -> Objects.requireNonNull(among.floor(sensor))).toList();
  }

  /** The same for only those sensors that one time column serves. */
  SensorColumns servedBy(int time) {
    int[] served = IntStream.range(0, read.size()).filter(s -> ownTimes.get(s) == time).toArray();
    return new SensorColumns(
        Selection.names(names, served),
        Arrays.stream(served).mapToObj(read::get).toList(),
        List.of(time),
        List.of(),
        qualities,
        counters);
  }
}
