package org.sensorsieve.cli.train;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.sort.Nature;

/**
 * The first readings and the first changes of one column, which tell what it is and how it is
 * logged.
 */
final class ColumnProfile {
  /** Seconds. A column that changes less often does not vibrate, however often it is written. */
  private static final double SLOWEST_CHANGE = 0.4;

  /**
   * Changes keep a beat of their own if they lie so many rows apart, and all but one in ten are on
   * it.
   */
  private static final int SHORTEST_BEAT = 3;

  private static final int OFF_BEAT = 10;

  /** Fewer changes on a beat may be those of a setting that follows a timetable. */
  private static final int FEWEST_BEATS = 32;

  /** To show that a value is held, it is looked at so many times from one change to the next. */
  private static final int LOOKS = 8;

  /**
   * What a column turned out to be.
   *
   * @param part which of its file's rates it has
   * @param rate its own, which is lower than the file's if it is blank or filled forward between
   */
  record Tag(String name, Nature nature, int part, double rate) {}

  /** Values at their rows, up to a limit. */
  private static final class Series {
    private final long[] rows;
    private final double[] values;
    private int count;

    Series(int room) {
      rows = new long[room];
      values = new double[room];
    }

    void add(long row, double value) {
      if (count < rows.length) {
        rows[count] = row;
        values[count++] = value;
      }
    }

    double[] values() {
      return Arrays.copyOf(values, count);
    }

    /** In rising order. */
    long[] gaps() {
      return IntStream.range(1, count).mapToLong(i -> rows[i] - rows[i - 1]).sorted().toArray();
    }
  }

  private final String name;
  private final int part;
  private final double rate;
  private final Series readings;
  private final Series changes;
  private double latest = Double.NaN;
  private long row;

  /** Of a column in rows at a rate, of which it keeps so many readings. */
  ColumnProfile(String name, int part, double rate, int room) {
    this.name = name;
    this.part = part;
    this.rate = rate;
    readings = new Series(room);
    changes = new Series(room);
  }

  double rowRate() {
    return rate;
  }

  void add(Window window, int column) {
    for (int i = 0; i < window.length(); i++, row++) {
      double value = window.value(column, i);
      if (!Double.isNaN(value)) {
        readings.add(row, value);
        if (value != latest) {
          changes.add(row, value);
        }
        latest = value;
      }
    }
  }

  /** Whether more rows would add nothing. */
  boolean isFull() {
    return readings.count == readings.rows.length && 2 * changes.count >= changes.rows.length;
  }

  Tag tag() {
    if (changes.count < 2) {
      return new Tag(name, Nature.CONSTANT, part, rate);
    }
    long[] written = readings.gaps();
    long[] changed = changes.gaps();
    long spacing = written[(written.length - 1) / 2];
    long usual = changed[(changed.length - 1) / 2];
    boolean fast = spacing / rate < SLOWEST_CHANGE;
    long beat = changed[changed.length / OFF_BEAT];
    boolean beats =
        beat >= SHORTEST_BEAT * spacing && changed.length >= FEWEST_BEATS && keeps(beat, changed);
    if (fast ? usual / rate < SLOWEST_CHANGE : !beats) {
      double own =
          spacing == 1 ? rate : cadence(readings).map(Cadence::rate).orElse(rate / spacing);
      Nature nature = Nature.of(readings.values(), own);
      // The first readings may all be of one setting.
      return new Tag(name, nature == Nature.CONSTANT ? held(usual) : nature, part, own);
    }
    double own = cadence(changes).map(Cadence::rate).orElse(rate / usual);
    Nature nature = beats ? level(Nature.of(changes.values(), own)) : held(usual);
    // Only the time between its changes tells a heartbeat from a timetable.
    return new Tag(name, nature == Nature.HEARTBEAT ? held(usual) : nature, part, own);
  }

  private static boolean keeps(long beat, long[] gaps) {
    long astray =
        Arrays.stream(gaps)
            .map(gap -> Math.min(gap % beat, beat - gap % beat))
            .filter(off -> OFF_BEAT * off > beat)
            .count();
    return OFF_BEAT * astray <= gaps.length;
  }

  private Nature held(long usual) {
    DoubleStream.Builder looks = DoubleStream.builder();
    for (int i = 0; i < changes.count; i++) {
      long length = i + 1 < changes.count ? changes.rows[i + 1] - changes.rows[i] : usual;
      long times =
          Math.max(1, Math.min(LOOKS * LOOKS, Math.round((double) LOOKS * length / usual)));
      for (long look = 0; look < times; look++) {
        looks.add(changes.values[i]);
      }
    }
    return level(Nature.of(looks.build().toArray(), LOOKS * rate / usual));
  }

  private static Nature level(Nature nature) {
    return nature == Nature.VIBRATION ? Nature.SLOW : nature;
  }

  private Optional<Cadence> cadence(Series series) {
    return Cadence.of(
        Arrays.stream(series.rows, 0, series.count)
            .map(at -> Math.round(at * 1e9 / rate))
            .toArray(),
        series.values());
  }
}
