package org.sensorsieve.recordings;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;

/** A table with a column for each sensor and its rows in order of time, read in one pass. */
record WideTable(Input input, List<String> sensors, Cadence cadence, WideRows source)
    implements Recording {
  private static final String DO_WITHOUT =
      "give --time-column none with --rate to take the rows as they come.";

  static Recording open(Columns columns) throws IOException {
    Input input = columns.input();
    SensorColumns sensors = SensorColumns.of(columns);
    Optional<TimeColumn> time =
        input.options().ignoresTimes()
            ? Optional.empty()
            : TimeColumn.among(
                columns, sensors.times().stream().mapToInt(Integer::intValue).toArray());
    WideRows rows = new WideRows(columns, sensors.read(), time);
    if (time.isEmpty()) {
      double rate = Cadence.settle(input, statedRate(columns, sensors.read()));
      return new WideTable(input, sensors.names(), new Cadence(rate, Cadence.JITTER), rows);
    }
    double[] times = sampleTimes(columns, time.get());
    if (input.options().sort() || isDescending(times)) {
      return Scattered.wide(input, sensors.names(), rows);
    }
    Cadence cadence = cadence(columns, ascendingStretch(times));
    return new WideTable(input, sensors.names(), cadence, rows);
  }

  /** The rate in the header of a LabVIEW or catman file, or NaN. */
  private static double statedRate(Columns columns, List<Integer> read) {
    Table table = columns.table();
    Optional<Line> steps = table.headerRow(table.dialect() == Dialect.LVM ? "Delta_X" : "dt =");
    if (steps.isEmpty()
        || table.dialect() == Dialect.PLAIN
        || columns.input().options().ignoresTimes()) {
      return Double.NaN;
    }
    double[] rates =
        read.stream()
            .filter(column -> columns.kind(column) == CellKind.NUMBER)
            .map(steps.get()::cell)
            .mapToDouble(
                cell ->
                    Cadence.statedRate(cell.replaceAll("^dt =\\s*| .*", ""))
                        / TimeUnits.seconds(cell).orElse(1))
            .filter(Cadence::isPlausible)
            .distinct()
            .toArray();
    if (rates.length > 1) {
      throw columns
          .input()
          .error(
              steps.get().number(),
              "The channels have different rates. Pick those of one rate with --sensors.");
    }
    return rates.length == 1 ? rates[0] : Double.NaN;
  }

  private static double[] sampleTimes(Columns columns, TimeColumn time) {
    List<Line> sample = columns.table().sample();
    double[] times = new double[sample.size()];
    int count = 0;
    List<Line> untimed = new ArrayList<>();
    for (int i = 0; i < sample.size(); i++) {
      times[count] = time.seconds(sample.get(i));
      if (Double.isNaN(times[count])) {
        untimed.add(sample.get(i));
      } else if (i == 0 || !sample.get(i).cells().equals(sample.get(i - 1).cells())) {
        count++;
      }
    }
    if (untimed.size() > 2 + sample.size() / 10) {
      Line first = untimed.get(0);
      throw columns
          .input()
          .error(
              first.number(),
              Input.quote(first.cell(time.column()))
                  + " is not a time, and many rows have none. Mend them, or "
                  + DO_WITHOUT);
    }
    return Arrays.copyOf(times, count);
  }

  /** Whether the rows run backwards or are shuffled. A rare step back is an error instead. */
  private static boolean isDescending(double[] times) {
    long back = IntStream.range(1, times.length).filter(i -> times[i] < times[i - 1]).count();
    return back > times.length / 4;
  }

  /** The longest run of times that never goes back. */
  private static double[] ascendingStretch(double[] times) {
    int bestFrom = 0;
    int bestTo = 0;
    for (int from = 0, to = 1; to <= times.length; to++) {
      if (to == times.length || times[to] < times[to - 1]) {
        if (to - from > bestTo - bestFrom) {
          bestFrom = from;
          bestTo = to;
        }
        from = to;
      }
    }
    return Arrays.copyOfRange(times, bestFrom, bestTo);
  }

  private static Cadence cadence(Columns columns, double[] times) {
    Input input = columns.input();
    long line = columns.table().sample().get(0).number();
    if (times.length < 2) {
      double rate =
          input
              .options()
              .rate()
              .orElseThrow(
                  () ->
                      input.error(
                          line, "It has only one row with a time, which is too little data."));
      return new Cadence(rate, Cadence.JITTER);
    }
    Cadence own =
        Cadence.of(times)
            .orElseThrow(
                () ->
                    input.error(
                        line,
                        "The times from here on are too uneven or too coarse to give a sample rate. Export evenly spaced rows, or "
                            + DO_WITHOUT));
    if (own.slack() > 1 && columns.where(c -> ColumnNames.isValue(columns.name(c))).length == 1) {
      throw input.error(
          line,
          "Several rows share each time, as in an export with a row for each tag, but no column names the tags. Name it, as in --names time,tag,value.");
    }
    if (own.slack() > 1) {
      input.warn(
          "Several rows share each time. They are spread evenly, at "
              + Cadence.hertz(own.rate())
              + "; a gap shorter than "
              + Cadence.plain((own.slack() - Cadence.JITTER) / own.rate())
              + " s cannot be seen.");
    }
    return new Cadence(Cadence.settle(input, own.rate()), own.slack());
  }

  @Override
  public Optional<Instant> began() {
    List<Instant> first = new ArrayList<>();
    try {
      read(
          1,
          window -> {
            first.add(window.start());
            throw new CancellationException();
          });
    } catch (CancellationException found) {
      return first.stream().filter(time -> time.getEpochSecond() > 3e8).findFirst();
    }
    return Optional.empty();
  }

  @Override
  public String name() {
    return input.name();
  }

  @Override
  public double rate() {
    return cadence.rate();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    WindowCutter cutter = new WindowCutter(sensors.size(), rate(), rows, consumer);
    try {
      source.scan(new Placer(cutter));
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
    cutter.finish();
  }

  /** Puts each row at its time, with rows of NaN in the gaps. */
  private final class Placer implements WideRows.Listener {
    private final WindowCutter cutter;
    private final TimeGrid grid = new TimeGrid(cadence);
    private final double[] previous = new double[sensors.size()];
    private final double[] nothing = new double[sensors.size()];
    private double previousTime = Double.NaN;
    private long present;
    private double missing;

    Placer(WindowCutter cutter) {
      this.cutter = cutter;
      Arrays.fill(nothing, Double.NaN);
    }

    @Override
    public void row(long line, double seconds, double[] values) {
      if (!Double.isNaN(seconds)) {
        if (present == 0) {
          cutter.startAt(TimeColumn.instant(seconds));
        } else if (seconds == previousTime
            && grid.slack(seconds) < 1
            && Arrays.equals(values, previous)) {
          input.warn("repeat", line, () -> "The row repeats the one above. Such rows are skipped.");
          return;
        }
        long skipped = grid.skipped(seconds);
        if (skipped != 0) {
          gap(line, seconds - previousTime, skipped);
        }
        previousTime = seconds;
        System.arraycopy(values, 0, previous, 0, values.length);
      }
      present++;
      cutter.add(values);
    }

    private void gap(long line, double step, long skipped) {
      if (skipped < 0) {
        String what =
            step < 0
                ? "goes back by " + Cadence.plain(-step) + " s"
                : step == 0
                    ? "repeats, with other readings"
                    : "comes too early for " + Cadence.hertz(rate());
        throw input.error(
            line,
            "The time "
                + what
                + ". Split the file here, give --sort if rows are out of order, or "
                + DO_WITHOUT);
      }
      missing += (double) skipped;
      String jump = "The time jumps by " + Cadence.plain(step) + " s";
      if (!Limits.gapFits(missing * sensors.size(), (double) present * sensors.size())) {
        throw input.error(
            line,
            jump + ", which is past the limit for gaps. Mend the time, or split the file here.");
      }
      input.warn(
          "gap", line, () -> jump + ". This gap and any later ones count as missing samples.");
      for (long i = 0; i < skipped; i++) {
        cutter.add(nothing);
      }
    }
  }
}
