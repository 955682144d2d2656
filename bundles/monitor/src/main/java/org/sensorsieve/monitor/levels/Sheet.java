package org.sensorsieve.monitor.levels;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.align.Silences;
import org.sensorsieve.core.data.Window;

/** A group's logs as rows of one grid. It is used under the lock of their {@link SlowTagLogs}. */
final class Sheet {
  /** The rows of a slow model's window. */
  static final int WINDOW = 12;

  /** A polled tag is silent once it has missed so many values. */
  static final int MISSED = 3;

  /** Tags that report on change may all be still for so many rows, but not for more than a day. */
  private static final int STILL_ROWS = 10 * WINDOW;

  private static final Duration LONGEST_STILLNESS = Duration.ofDays(1);

  /** So many tags tell when a group had data as well as all would. */
  private static final int WITNESSES = 8;

  /** Rows that follow each other without a break. */
  record Stretch(long first, long rows) {}

  final long step;
  final List<TagLog> sensors;

  /** Whether most of the sensors leave out unchanged values. */
  final boolean onChange;

  /**
   * Whether every tag has a value for every row, as in an evenly spaced file. Only settings are
   * held then.
   */
  private final boolean even;

  private final List<TagLog> causes;
  private final List<Cadence> known;
  private final Cadence cadence;

  Sheet(SlowTagLogs levels, SlowGroup group) {
    step = group.step();
    sensors = levels.logs(group.sensors());
    causes = levels.logs(group.causes());
    known = sensors.stream().flatMap(log -> log.profile().cadence().stream()).toList();
    onChange = 2 * known.stream().filter(Cadence::onChange).count() > known.size();
    even =
        Stream.concat(sensors.stream(), causes.stream())
            .filter(log -> log.series.size() > 0)
            .map(TagLog::profile)
            .allMatch(profile -> profile.even() && profile.step() == step);
    cadence =
        new Cadence(step, known.isEmpty() ? 0 : Cadence.common(known).phase() % step, onChange);
  }

  /** How long a sensor's value stands. */
  long hold(TagLog sensor) {
    return Math.max(cadence.hold(), sensor.profile().cadence().map(Cadence::hold).orElse(0L));
  }

  /** The tags that a row waits for: those that may not be held. */
  Stream<TagLog> awaited() {
    return Stream.concat(
        sensors.stream(), causes.stream().filter(log -> even && log.profile().nature().sensor()));
  }

  /** How long all sensors may be silent before that is an outage. */
  long patience() {
    return Math.max(
        MISSED * step, onChange ? Math.min(STILL_ROWS * step, LONGEST_STILLNESS.toNanos()) : 0);
  }

  /** The latest stamp that two sensors have reached, as one may have a wild clock. */
  long frontier() {
    return second(log -> log.series.last());
  }

  /** The time that two sensors say they have reached, though that is not believed yet. */
  long claimed() {
    return second(log -> log.claimed);
  }

  private long second(ToLongFunction<TagLog> stamp) {
    return sensors.stream()
        .map(stamp::applyAsLong)
        .sorted(Comparator.reverseOrder())
        .skip(1)
        .findFirst()
        .orElse(Series.NEVER);
  }

  /** How old the newest value is at a time of day; zero if there is none. */
  Duration age(long timeOfDay) {
    double seconds =
        sensors.stream()
            .mapToDouble(log -> log.age(timeOfDay))
            .filter(Double::isFinite)
            .min()
            .orElse(0);
    return Duration.ofMillis(Math.round(1000 * Math.max(0, seconds)));
  }

  /** The first stamp of any sensor at or after a time; {@code Long.MAX_VALUE} if there is none. */
  long next(long time) {
    return sensors.stream()
        .map(log -> log.series)
        .filter(series -> series.last() >= time && series.size() > 0)
        .mapToLong(series -> series.time(series.from(time)))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** The time of the row that is nearest to a stamp. */
  long row(long time) {
    return new LevelGrid(0, cadence, time).head();
  }

  /** The rows from a time on, with the sensors first. Where no sensor has a value, no cause has. */
  Window rows(long first, int count) {
    int columns = sensors.size() + causes.size();
    LevelGrid grid =
        new LevelGrid(columns, new Cadence(step, Math.floorMod(first, step), true), first);
    for (int c = 0; c < columns; c++) {
      TagLog log = c < sensors.size() ? sensors.get(c) : causes.get(c - sensors.size());
      boolean setting = c >= sensors.size() && !log.profile().nature().sensor();
      grid.hold(c, setting ? LevelGrid.FOREVER : even ? 0 : hold(log));
      log.series.feed(grid, c, step, first + (count - 1L) * step);
      if (log.doubted && log.missedFrom != Series.NEVER && log.missedFrom >= log.series.last()) {
        grid.add(c, log.missedFrom + step, Double.NaN);
      }
    }
    Window rows = grid.cut(count);
    double[][] channels = new double[columns][];
    Arrays.setAll(channels, rows::channel);
    for (int i = 0; i < count; i++) {
      for (int c = isEmpty(rows, i) ? sensors.size() : columns; c < columns; c++) {
        channels[c][i] = Double.NaN;
      }
    }
    silences(first, count).blank(channels);
    return Window.adopt(rows.start(), rows.rate(), channels);
  }

  /** Whether a row lies in an outage. */
  boolean isOut(long row) {
    return !silences(row, 1).blank(new double[0][]).isEmpty();
  }

  private Silences silences(long first, int count) {
    Silences silences = new Silences(first, step, count, known);
    sensors.forEach(log -> log.series.tell(silences, first - step, first + count * step));
    return silences;
  }

  /** The stretches from a time on that are a window long at least, oldest first. */
  List<Stretch> stretches(long from) {
    long end = frontier();
    long[] stamps =
        sensors.stream()
            .map(log -> log.series)
            .sorted(Comparator.comparingInt(Series::size).reversed())
            .limit(WITNESSES)
            .flatMapToLong(series -> Arrays.stream(series.goodTimes(series.size())))
            .filter(stamp -> stamp >= from && stamp <= end)
            .sorted()
            .toArray();
    long longestGap = Math.max(patience() / 2, WINDOW * step);
    List<Stretch> found = new ArrayList<>();
    for (int begin = 0, t = 1; t <= stamps.length; t++) {
      if (t == stamps.length || stamps[t] - stamps[t - 1] > longestGap) {
        long rows = (row(stamps[t - 1]) - row(stamps[begin])) / step + 1;
        if (rows >= WINDOW) {
          found.add(new Stretch(row(stamps[begin]), rows));
        }
        begin = t;
      }
    }
    return found;
  }

  private boolean isEmpty(Window rows, int row) {
    return IntStream.range(0, sensors.size()).allMatch(s -> Double.isNaN(rows.value(s, row)));
  }
}
