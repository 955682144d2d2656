package org.sensorsieve.cli.archive;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Logging;
import org.sensorsieve.core.data.Logging.Style;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * Gives one recording of levels the values that stood at the end of the one before. A tag that is
 * logged on change has no reading in a file until it changes, and may have none at all.
 */
public final class Handover {
  private final Standing before;
  private final List<String> tags;
  private final List<Logging> logging;
  private final int[] columns;
  private final double rate;

  /** By tag, the value that is handed over, or NaN. */
  private final double[] given;

  private final boolean[] heard;
  private final double[] last;
  private Instant end;
  private long rows;

  /** For some tags, of a part that is open as the recording. */
  public Handover(Standing before, DatedEntry part, Recording recording, List<String> tags) {
    this.before = before;
    this.tags = tags;
    logging = recording.logging();
    columns = Windowing.match(tags, recording.sensors());
    rate = recording.rate();
    end = part.count();
    // Files with dates may overlap. Others that begin earlier count from a zero of their own.
    boolean follows =
        !end.isAfter(before.until())
            && (DatedEntry.isDate(end) || Times.seconds(end, before.end()) * rate <= 1);
    given =
        tags.stream()
            .mapToDouble(
                tag -> follows ? before.values().getOrDefault(tag, Double.NaN) : Double.NaN)
            .toArray();
    heard = new boolean[tags.size()];
    last = given.clone();
  }

  /** The recording's next rows, with a column for each of the tags. */
  public Window fill(Window read) {
    double[][] channels = new double[tags.size()][read.length()];
    for (int t = 0; t < read.length(); t++) {
      boolean fresh = Times.seconds(read.time(t), before.end()) * rate < 1;
      boolean open = fresh && hasReading(read, t);
      for (int s = 0; s < channels.length; s++) {
        double value = columns[s] < 0 ? Double.NaN : read.value(columns[s], t);
        heard[s] |= Double.isFinite(value) || rows + t >= silent(s);
        last[s] = heard[s] ? value : last[s];
        channels[s][t] = heard[s] || !open ? value : given[s];
      }
    }
    rows += read.length();
    end = read.time(read.length());
    return Window.adopt(read.start(), read.rate(), channels);
  }

  /** What stands after the rows so far. */
  public Standing after() {
    if (!end.isAfter(before.end()) && DatedEntry.isDate(end)) {
      return before;
    }
    Map<String, Double> values = new HashMap<>();
    Set<String> polled = new HashSet<>();
    for (int s = 0; s < last.length; s++) {
      String tag = tags.get(s);
      Style style = style(s);
      if (style == Style.POLLED || (style != Style.ON_CHANGE && before.polled().contains(tag))) {
        polled.add(tag);
      } else if (style.stands() || before.values().containsKey(tag)) {
        values.put(tag, Double.isFinite(last[s]) ? last[s] : Double.NaN);
      }
    }
    // A file that is lost may have held a change, and leaves a pause as long as a whole one.
    double pause = Math.min(LevelGrid.LONGEST_SILENCE, rows / 2.0);
    return new Standing(values, polled, end, Times.after(end, pause / rate));
  }

  /** The tags for which the recording has no column, and whose values stand throughout. */
  List<String> unchanged() {
    return names(s -> columns[s] < 0 && !Double.isNaN(given[s]));
  }

  /** The tags on change that are missing for over so many rows, as nothing stood before. */
  List<String> late(int patience) {
    return names(
        s ->
            Double.isNaN(given[s])
                && !logging.isEmpty()
                && style(s).stands()
                && silent(s) > patience);
  }

  private List<String> names(IntPredicate chosen) {
    return IntStream.range(0, tags.size()).filter(chosen).mapToObj(tags::get).toList();
  }

  /** Where no tag has one, the logger is down and no value stands. */
  private boolean hasReading(Window read, int row) {
    return Arrays.stream(columns).anyMatch(c -> c >= 0 && Double.isFinite(read.value(c, row)));
  }

  private long silent(int s) {
    return columns[s] < 0 || logging.isEmpty() ? Long.MAX_VALUE : logging.get(columns[s]).silent();
  }

  private Style style(int s) {
    if (columns[s] < 0 || logging.isEmpty()) {
      return heard[s] ? Style.POLLED : Style.UNTOLD;
    }
    return logging.get(columns[s]).style();
  }
}
