package org.sensorsieve.recordings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.data.SensorNames;

/**
 * The columns of a wide table that are read, and those that hold their times.
 *
 * @param read the columns of the sensors that were asked for
 */
record SensorColumns(List<String> names, List<Integer> read, List<Integer> times) {
  static SensorColumns of(Columns columns) {
    Input input = columns.input();
    int stated = columns.statedTime();
    Set<String> asked = new HashSet<>();
    Stream.concat(input.options().sensors().stream(), input.options().expected().stream())
        .forEach(name -> asked.add(SensorNames.key(name)));
    List<Integer> times = new ArrayList<>();
    List<Integer> sensors = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    for (int column = 0; column < columns.width(); column++) {
      String name = columns.name(column);
      CellKind kind = columns.kind(column);
      boolean numeric = kind == CellKind.NUMBER || kind == CellKind.EMPTY;
      if (kind == CellKind.EMPTY
          && (name.isEmpty() || ColumnNames.isTime(name) || ColumnNames.isComment(name))) {
        continue;
      }
      if (column != stated && numeric && asked.contains(SensorNames.key(name))) {
        sensors.add(column);
      } else if (column == stated
          || (columns.isTime(column) && (stated < 0 || !name.isEmpty() || !numeric))) {
        times.add(column);
      } else if (!numeric
          || columns.isCounter(column)
          || ColumnNames.isCalendar(name)
          || ColumnNames.isComment(name)) {
        refuseUnreadTimes(columns, column);
        passedOver.add(columns.label(column));
      } else {
        sensors.add(column);
      }
    }
    if (!passedOver.isEmpty() && (asked.isEmpty() || sensors.size() < asked.size())) {
      input.warn("Counters and text are not sensors: " + SensorNames.some(passedOver) + ".");
    }
    if (sensors.isEmpty()) {
      throw input.error("It has no column of readings, only times, counters or text.");
    }
    List<String> all = names(columns, sensors);
    int[] picked = Selection.of(input, all);
    refuseRepeats(columns, all, picked);
    List<Integer> read = Arrays.stream(picked).mapToObj(sensors::get).toList();
    return new SensorColumns(
        Selection.names(all, picked), read, timesOf(columns, times, sensors, read));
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
    Input input = columns.input();
    List<String> expected = input.options().expected();
    List<String> names = new ArrayList<>();
    for (int column : sensors) {
      names.add(
          columns.name(column).isEmpty() ? "column" + (names.size() + 1) : columns.name(column));
    }
    if (sensors.stream().allMatch(column -> columns.name(column).isEmpty())
        && expected.size() == names.size()
        && !new HashSet<>(names).containsAll(expected)) {
      input.warn(
          "It has no names, so its columns are taken in the model's order. If they are not, give --names.");
      return expected;
    }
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

  /**
   * Where time columns stand among the sensors, each serves those on its right. They must agree.
   */
  private static List<Integer> timesOf(
      Columns columns, List<Integer> times, List<Integer> sensors, List<Integer> read) {
    TreeSet<Integer> counted = new TreeSet<>(times);
    counted.removeIf(column -> columns.kind(column) != CellKind.NUMBER);
    if (counted.size() < 2
        || counted.first() > sensors.get(0)
        || counted.subSet(sensors.get(0), sensors.get(sensors.size() - 1)).isEmpty()
        || !columns.input().options().timeColumn().isEmpty()) {
      return times;
    }
    int first = Objects.requireNonNull(counted.floor(read.get(0)));
    double[] reference = columns.values(first);
    for (int sensor : read) {
      double[] own = columns.values(Objects.requireNonNull(counted.floor(sensor)));
      int last = Math.min(own.length, reference.length) - 1;
      if (last > 0
          && Math.max(Math.abs(own[0] - reference[0]), Math.abs(own[last] - reference[last]))
              > Math.abs(reference[last] - reference[0]) / last / 2) {
        throw columns
            .input()
            .error(
                "The times of "
                    + columns.label(sensor)
                    + " differ from those of "
                    + columns.label(read.get(0))
                    + ". Pick sensors of one rate with --sensors.");
      }
    }
    return List.of(first);
  }
}
