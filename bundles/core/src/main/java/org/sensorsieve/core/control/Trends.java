package org.sensorsieve.core.control;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Structure;

/**
 * Each sensor's calibration and each mode's frequency over a run of any length, in bounded room: of
 * a monitor over its years, or of one file. Safe for all threads.
 */
public final class Trends {
  /** The value and the margin of the gain, and then of the lag or, if it is slow, of the bias. */
  private static final int CALIBRATION = 4;

  /** Past so many groups of tags, the one that began first gives way: it is of an earlier model. */
  private static final int MOST_GROUPS = 16;

  private static final int MOST_REPLACEMENTS = 16;

  private record Group(boolean slow, ThinnedTable table) {}

  /** A table for each group of tags, so that a fast group's rounds do not thin out a slow one's. */
  private final List<Group> calibrations = new ArrayList<>();

  private final ThinnedTable modes = new ThinnedTable(1);
  private final Map<String, List<Instant>> replacements = new TreeMap<>();
  private final Set<String> modeColumns = new LinkedHashSet<>();
  private Structure present = Structure.UNMEASURED;
  private Set<String> vibrating = Set.of();

  /** Adds a round of any group of tags. A sensor that it could not judge gets no point. */
  public synchronized void add(Diagnosis round) {
    List<Verdict> verdicts = round.verdicts();
    float[] cells = new float[CALIBRATION * verdicts.size()];
    Arrays.fill(cells, Float.NaN);
    boolean slow = round.assurances().stream().anyMatch(known -> known.bias().isPresent());
    boolean measured = false;
    for (int s = 0; s < verdicts.size(); s++) {
      if (verdicts.get(s).status() != Status.UNKNOWN) {
        Assurance known = round.assurances().get(s);
        measured |= put(known.gain(), cells, CALIBRATION * s);
        measured |=
            put(
                slow ? known.bias().map(Assurance.Bias::measure) : known.lag(),
                cells,
                CALIBRATION * s + 2);
      }
    }
    List<String> sensors = verdicts.stream().map(Verdict::sensor).toList();
    if (measured) {
      tableOf(sensors, slow).add(round.end(), sensors, cells);
    }
    if (!round.structure().modes().isEmpty()) {
      present = round.structure();
      vibrating = Set.copyOf(sensors);
      addModes(round.end());
    } else if (vibrating.isEmpty() || !Collections.disjoint(vibrating, sensors)) {
      present = round.structure();
    }
  }

  /** Marks where a sensor got a new baseline. */
  public synchronized void replaced(String sensor, Instant time) {
    List<Instant> times = replacements.computeIfAbsent(sensor, unused -> new ArrayList<>());
    times.add(time);
    if (times.size() > MOST_REPLACEMENTS) {
      times.remove(0);
    }
  }

  public synchronized CalibrationHistory calibration(String sensor) {
    List<CalibrationHistory.Point> gain = new ArrayList<>();
    List<CalibrationHistory.Point> lag = new ArrayList<>();
    List<CalibrationHistory.Point> bias = new ArrayList<>();
    for (Group group : calibrations) {
      group.table.visit(
          sensor::equals,
          (time, column, cells, offset) -> {
            point(time, cells, offset).ifPresent(gain::add);
            point(time, cells, offset + 2).ifPresent((group.slow ? bias : lag)::add);
          });
    }
    List.of(gain, lag, bias)
        .forEach(points -> points.sort(Comparator.comparing(CalibrationHistory.Point::time)));
    return new CalibrationHistory(gain, lag, bias, replacements.getOrDefault(sensor, List.of()));
  }

  public synchronized StructureHistory structure() {
    Map<String, List<StructureHistory.Point>> points = new HashMap<>();
    modes.visit(
        column -> true,
        (time, column, cells, offset) -> {
          if (!Float.isNaN(cells[offset])) {
            points
                .computeIfAbsent(column, unused -> new ArrayList<>())
                .add(new StructureHistory.Point(time, cells[offset]));
          }
        });
    return new StructureHistory(
        present,
        points.entrySet().stream()
            .map(mode -> track(mode.getKey(), mode.getValue()))
            .sorted(
                Comparator.comparingInt(StructureHistory.Track::zone)
                    .thenComparingDouble(StructureHistory.Track::commissioned))
            .toList());
  }

  /** Writes the histories. Whoever stores them gives them a format version. */
  public synchronized void writeTo(DataOutput out) throws IOException {
    out.writeInt(calibrations.size());
    for (Group group : calibrations) {
      out.writeBoolean(group.slow);
      group.table.writeTo(out);
    }
    modes.writeTo(out);
    out.writeInt(replacements.values().stream().mapToInt(List::size).sum());
    for (Map.Entry<String, List<Instant>> sensor : replacements.entrySet()) {
      for (Instant time : sensor.getValue()) {
        out.writeUTF(sensor.getKey());
        ThinnedTable.writeTime(out, time);
      }
    }
  }

  /** Reads what {@link #writeTo} wrote. */
  public static Trends readFrom(DataInput in) throws IOException {
    Trends trends = new Trends();
    for (int left = in.readInt(); left > 0; left--) {
      trends.newTable(in.readBoolean()).readFrom(in);
    }
    trends.modes.readFrom(in);
    for (int left = in.readInt(); left > 0; left--) {
      trends.replaced(in.readUTF(), ThinnedTable.readTime(in));
    }
    return trends;
  }

  /** The table that has most of these sensors, if one has any. */
  private ThinnedTable tableOf(List<String> sensors, boolean slow) {
    Set<String> named = Set.copyOf(sensors);
    ToLongFunction<ThinnedTable> shared =
        table -> table.columns().stream().filter(named::contains).count();
    return calibrations.stream()
        .filter(group -> group.slow == slow)
        .map(Group::table)
        .max(Comparator.comparingLong(shared))
        .filter(table -> shared.applyAsLong(table) > 0)
        .orElseGet(() -> newTable(slow));
  }

  private ThinnedTable newTable(boolean slow) {
    if (calibrations.size() == MOST_GROUPS) {
      calibrations.remove(0);
    }
    ThinnedTable table = new ThinnedTable(CALIBRATION);
    calibrations.add(new Group(slow, table));
    return table;
  }

  /** A model's modes keep their columns while some go unseen, so that the rows can share them. */
  private void addModes(Instant time) {
    Map<String, Double> found = new LinkedHashMap<>();
    present
        .modes()
        .forEach(mode -> found.put(mode.zone() + " " + mode.commissioned(), mode.frequency()));
    if (Collections.disjoint(modeColumns, found.keySet())) {
      modeColumns.clear();
    }
    modeColumns.addAll(found.keySet());
    List<String> columns = List.copyOf(modeColumns);
    float[] frequencies = new float[columns.size()];
    for (int m = 0; m < frequencies.length; m++) {
      frequencies[m] = found.getOrDefault(columns.get(m), Double.NaN).floatValue();
    }
    modes.add(time, columns, frequencies);
  }

  private static boolean put(Optional<Measure> measure, float[] cells, int offset) {
    measure.ifPresent(
        found -> {
          cells[offset] = (float) found.value();
          cells[offset + 1] = (float) found.margin();
        });
    return measure.isPresent();
  }

  private static Optional<CalibrationHistory.Point> point(Instant time, float[] cells, int offset) {
    return Float.isNaN(cells[offset])
        ? Optional.empty()
        : Optional.of(
            new CalibrationHistory.Point(time, new Measure(cells[offset], cells[offset + 1])));
  }

  private static StructureHistory.Track track(String column, List<StructureHistory.Point> points) {
    int space = column.indexOf(' ');
    return new StructureHistory.Track(
        Integer.parseInt(column.substring(0, space)),
        Double.parseDouble(column.substring(space + 1)),
        points);
  }
}
