package org.sensorsieve.cli.train;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sensorsieve.cli.archive.DatedEntry;
import org.sensorsieve.cli.archive.Handover;
import org.sensorsieve.cli.archive.Standing;
import org.sensorsieve.cli.archive.Times;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.signal.Resampler;

/**
 * Files of levels as one recording, since each may be too short to learn from. Only one is open at
 * a time.
 *
 * @param parts of one rate, in their order
 * @param places once it has been read, the time in it at which each part begins
 */
record JoinedFiles(
    List<DatedEntry> parts, List<String> sensors, NavigableMap<Instant, DatedEntry> places)
    implements Recording {
  /** A longer pause is shortened to so many rows: it has nothing more to tell. */
  private static final int LONGEST_PAUSE = 24;

  private static final int PIECE = 4096;

  /** One for each run of files with the same rate. */
  static List<Recording> of(List<DatedEntry> parts, List<String> sensors) {
    boolean dated = parts.stream().allMatch(part -> DatedEntry.isDate(part.start()));
    List<DatedEntry> ordered =
        dated ? parts.stream().sorted(Comparator.comparing(DatedEntry::start)).toList() : parts;
    List<Recording> runs = new ArrayList<>();
    for (int from = 0, to = 1; from < ordered.size(); to++) {
      if (to == ordered.size()
          || !Resampler.sameRate(ordered.get(to).rate(), ordered.get(from).rate())) {
        runs.add(new JoinedFiles(ordered.subList(from, to), sensors, new TreeMap<>()));
        from = to;
      }
    }
    return runs;
  }

  @Override
  public String name() {
    return parts.get(0).name() + (parts.size() == 1 ? "" : " and " + (parts.size() - 1) + " more");
  }

  @Override
  public List<String> units() {
    String[] units = new String[sensors.size()];
    for (DatedEntry part : parts) {
      int[] columns = Windowing.match(sensors, part.sensors());
      int[] first =
          IntStream.range(0, units.length)
              .filter(s -> units[s] == null && columns[s] >= 0)
              .toArray();
      if (first.length > 0) {
        Recording recording = open(part);
        Arrays.stream(first).forEach(s -> units[s] = recording.unit(columns[s]));
      }
    }
    return Arrays.stream(units).map(unit -> Objects.requireNonNullElse(unit, "")).toList();
  }

  @Override
  public double rate() {
    return parts.get(0).rate();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    WindowCutter cutter = new WindowCutter(sensors.size(), rate(), rows, consumer);
    double[] nothing = new double[sensors.size()];
    Arrays.fill(nothing, Double.NaN);
    Instant[] end = {parts.get(0).count()};
    Standing standing = Standing.NONE;
    long[] done = {0};
    places.clear();
    for (DatedEntry part : parts) {
      long pause = Math.round(Times.seconds(end[0], part.count()) * rate());
      for (int row = 0; row < Math.min(pause, LONGEST_PAUSE); row++) {
        cutter.add(nothing);
        done[0]++;
      }
      places.put(Times.after(parts.get(0).count(), done[0] / rate()), part);
      Recording recording = open(part);
      Handover handover = new Handover(standing, part, recording, sensors);
      recording.read(
          PIECE,
          window -> {
            cutter.add(handover.fill(window));
            done[0] += window.length();
            end[0] = window.time(window.length());
          });
      standing = handover.after();
    }
    cutter.finish();
  }

  /** A span in the times of the files, since pauses between them are shortened here. */
  TrainingReport.BadSpan located(TrainingReport.BadSpan span) {
    return new TrainingReport.BadSpan(
        span.sensor(),
        place(span.from()).getValue().name(),
        inFile(span.from()),
        inFile(span.to()),
        span.kind(),
        span.reason());
  }

  private Instant inFile(Instant time) {
    return place(time)
        .getValue()
        .count()
        .plusMillis(Math.round(1e3 * Times.seconds(place(time).getKey(), time)));
  }

  private Map.Entry<Instant, DatedEntry> place(Instant time) {
    return Objects.requireNonNullElse(places.floorEntry(time.plusMillis(1)), places.firstEntry());
  }

  private static Recording open(DatedEntry part) {
    Recording whole = part.entry().open(told -> {});
    if (!whole.sensors().equals(part.sensors())) {
      throw new InputException(part.name() + " changed while it was read. Train again.");
    }
    return whole;
  }
}
