package org.sensorsieve.core.align;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowBuilder;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.RateChanger;
import org.sensorsieve.core.signal.Samples;

/**
 * Cuts rows into windows with a model's sensors and rate. The result does not depend on the pieces
 * in which the rows come, nor on why a sample is missing, so a file and the same data live are
 * judged alike. Calls must not overlap.
 *
 * <p>A short gap in all sensors stays in its window, as NaN. A longer one is a break: it ends the
 * window in hand, and the next begins with the first row after it.
 */
public final class Windowing {
  /** Loggers' clocks and rounded time steps differ by less, and the weather moves modes by more. */
  private static final double RATE_TOLERANCE = 0.01;

  /** The longest gap that is no break, in windows. With it, a window can still be judged. */
  private static final double LONGEST_GAP = 0.125;

  /** The same for levels, of which each row counts by itself: four rows of twelve. */
  private static final double LONGEST_SLOW_GAP = 0.34;

  private final List<String> sensors;
  private final double rate;
  private final int length;
  private final int shortest;
  private final ModelKind kind;
  private final BitSet awaited = new BitSet();
  private int[] wanted;
  private double patience;
  private List<String> named = List.of();
  private int[] columns = new int[0];
  private int[] present = new int[0];
  private double sourceRate;
  private long emptyRows;
  private @Nullable Instant sourceEnd;
  private @Nullable Stretch stretch;

  /** For windows of so many samples. The rows must not be {@link #tooSlow}. */
  public Windowing(Model model, int length) {
    this.sensors = model.sensors();
    this.rate = model.rate();
    this.length = length;
    this.shortest = model.shortestWindow();
    this.kind = model.kind();
    wanted = IntStream.range(0, sensors.size()).toArray();
  }

  /** Whether data at one rate passes for the other, without resampling. */
  public static boolean sameRate(double rate, double other) {
    return Math.abs(rate / other - 1) <= RATE_TOLERANCE;
  }

  /** Whether data at a rate lacks frequencies that the model needs. */
  public static boolean tooSlow(double rate, Model model) {
    return rate < model.rate() && !sameRate(rate, model.rate());
  }

  /** How many rows lie between a time and the first of these; negative if they begin earlier. */
  public static long rowsBetween(Instant time, Window rows) {
    Duration gap = Duration.between(time, rows.start());
    return Math.round((gap.toSeconds() + gap.toNanosPart() / 1e9) * rows.rate());
  }

  /** Where each sensor is among the columns, or -1. No column stands for two sensors. */
  public static int[] match(List<String> sensors, List<String> columns) {
    SensorNames names = new SensorNames(columns);
    int[] found = sensors.stream().mapToInt(names::indexOf).toArray();
    IntPredicate exact = s -> found[s] >= 0 && columns.get(found[s]).equals(sensors.get(s));
    BitSet taken = new BitSet();
    IntStream.range(0, found.length).filter(exact).forEach(s -> taken.set(found[s]));
    for (int s = 0; s < found.length; s++) {
      if (found[s] >= 0 && !exact.test(s)) {
        int column = found[s];
        found[s] = taken.get(column) ? -1 : column;
        taken.set(column);
      }
    }
    return found;
  }

  /**
   * Cuts a whole recording. Its end is known, as that of live data is not, so a last piece that is
   * too short to judge joins the window before it.
   */
  public static void read(Recording recording, Model model, Consumer<Cut> consumer) {
    Windowing windowing = new Windowing(model, model.window());
    Deque<Cut> held = new ArrayDeque<>();
    Consumer<Cut> hold =
        cut -> {
          if (!held.isEmpty()) {
            consumer.accept(held.remove());
          }
          held.add(cut);
        };
    recording.read(
        model.window(),
        rows -> windowing.add(recording.sensors(), rows, windowing.isAfterGap(rows)).forEach(hold));
    boolean follows = windowing.stretch != null && windowing.stretch.cuts > 0;
    for (Cut last : windowing.end()) {
      if (follows && last.window().length() < model.shortestWindow()) {
        held.add(windowing.inspect(held.remove().window().append(last.window())));
      } else {
        hold.accept(last);
      }
      follows = true;
    }
    held.forEach(consumer);
  }

  /**
   * Drops the window in hand, and needs only these sensors from now on. The next window begins once
   * they all report, or after so much data.
   */
  public void restart(Set<Integer> needed, Duration wait) {
    wanted = needed.stream().mapToInt(Integer::intValue).sorted().toArray();
    awaited.clear();
    needed.forEach(awaited::set);
    patience = wait.toMillis() / 1000.0;
    stretch = null;
    emptyRows = 0;
    named = List.of();
  }

  /**
   * Takes in rows, and returns the windows that they complete.
   *
   * @param afterGap whether rows were left out before these; their times tell how many
   */
  public List<Cut> add(List<String> names, Window rows, boolean afterGap) {
    List<Cut> cuts = new ArrayList<>();
    if (rows.rate() != sourceRate || !names.equals(named)) {
      cuts.addAll(end());
      follow(names, rows.rate());
    }
    if (afterGap && stretch != null && sourceEnd != null) {
      long missed = rowsBetween(sourceEnd, rows);
      // A gap of no length means that the clock was set.
      skip(missed < 1 ? Double.POSITIVE_INFINITY : missed, cuts);
    }
    sourceEnd = rows.time(rows.length());
    for (int from = firstRow(rows); from < rows.length(); ) {
      boolean empty = isEmpty(rows, from);
      int to = from + 1;
      while (to < rows.length() && isEmpty(rows, to) == empty) {
        to++;
      }
      emptyRows = empty ? emptyRows + to - from : 0;
      if (empty) {
        skip(to - from, cuts);
      } else {
        Stretch open = stretch == null ? new Stretch() : stretch;
        stretch = open;
        open.add(arrange(rows, from, to), cuts);
      }
      from = to;
    }
    return cuts;
  }

  /**
   * A window in which all needed sensors are absent, if a window's worth of rows has passed without
   * any of them. For a caller that waits for a window of a few sensors while others report.
   */
  public Optional<Cut> silence() {
    if (sourceEnd == null || emptyRows / sourceRate < length / rate) {
      return Optional.empty();
    }
    emptyRows = 0;
    return Optional.of(inspect(blank(sourceEnd, rate, length)));
  }

  /** How many more rows at the model's rate complete a window, unless a break comes first. */
  public int lacking() {
    return stretch == null ? length : (int) Math.max(1, length - stretch.filled() - stretch.gap);
  }

  /** Ends the window in hand, as a break does. Nothing is returned twice. */
  public List<Cut> end() {
    List<Cut> cuts = new ArrayList<>();
    if (stretch != null) {
      stretch.finish(cuts);
    }
    stretch = null;
    return cuts;
  }

  /** A recording of levels may be made of files with pauses between them. */
  private boolean isAfterGap(Window rows) {
    return kind == ModelKind.SLOW && sourceEnd != null && rowsBetween(sourceEnd, rows) > 0;
  }

  private void follow(List<String> names, double rowRate) {
    named = names;
    sourceRate = rowRate;
    columns = match(sensors, names);
    present = Arrays.stream(wanted).map(s -> columns[s]).filter(column -> column >= 0).toArray();
    Arrays.stream(wanted).filter(s -> columns[s] < 0).forEach(awaited::clear);
  }

  private int firstRow(Window rows) {
    int row = 0;
    for (; !awaited.isEmpty() && row < rows.length(); row++) {
      for (int s = awaited.nextSetBit(0); s >= 0; s = awaited.nextSetBit(s + 1)) {
        awaited.set(s, Double.isNaN(rows.value(columns[s], row)));
      }
      if (awaited.isEmpty() || patience <= 0) {
        awaited.clear();
        break;
      }
      patience -= 1 / sourceRate;
    }
    return row;
  }

  private boolean isEmpty(Window rows, int row) {
    for (int column : present) {
      if (Double.isFinite(rows.value(column, row))) {
        return false;
      }
    }
    return true;
  }

  private void skip(double rows, List<Cut> cuts) {
    if (stretch != null) {
      stretch.gap += rows;
      double longest = kind == ModelKind.SLOW ? LONGEST_SLOW_GAP : LONGEST_GAP;
      if (stretch.gap > longest * length * stretch.ratio) {
        cuts.addAll(end());
      }
    }
  }

  private Window arrange(Window rows, int from, int to) {
    double[][] piece = new double[sensors.size()][to - from];
    for (int s = 0; s < piece.length; s++) {
      if (columns[s] < 0) {
        Arrays.fill(piece[s], Double.NaN);
      } else {
        rows.copy(columns[s], from, to, piece[s], 0);
        Samples.dropInfinite(piece[s]);
      }
    }
    return Window.adopt(rows.time(from), sourceRate, piece);
  }

  private Window blank(Instant start, double rowRate, int rows) {
    double[] nothing = new double[rows];
    Arrays.fill(nothing, Double.NaN);
    double[][] channels = new double[sensors.size()][];
    Arrays.fill(channels, nothing);
    return Window.adopt(start, rowRate, channels);
  }

  private Cut inspect(Window window) {
    return kind == ModelKind.SLOW
        ? Cut.ofLevels(window, wanted, shortest)
        : Cut.of(window, wanted, shortest);
  }

  /** The data between two breaks. */
  private final class Stretch {
    private final @Nullable RateChanger resampler =
        sameRate(sourceRate, rate) ? null : RateChanger.of(kind, sensors.size(), sourceRate, rate);

    /** Rows of the source for each sample of a window. */
    private final double ratio = resampler == null ? 1 : sourceRate / rate;

    /**
     * Empty rows since the last data. They are held back until it is known that they are no break.
     */
    private double gap;

    private Instant taken = Instant.EPOCH;
    private long rowsIn;
    private long samplesOut;
    private long cuts;
    private @Nullable WindowBuilder open;

    void add(Window rows, List<Cut> into) {
      if (gap > 0) {
        Window missed = blank(taken, sourceRate, (int) gap);
        gap = 0;
        add(missed, into);
      }
      taken = rows.start();
      gather(resampler == null ? rows : resampler.push(rows), into);
      rowsIn += rows.length();
      taken = rows.time(rows.length());
    }

    void finish(List<Cut> into) {
      if (resampler != null) {
        gather(resampler.finish(), into);
      }
      if (open != null) {
        into.add(inspect(open.build()));
      }
    }

    int filled() {
      return open == null ? 0 : open.filled();
    }

    private void gather(Window samples, List<Cut> into) {
      for (int done = 0; done < samples.length(); ) {
        if (open == null) {
          // By the source's latest timestamp, so that the windows follow a clock that drifts.
          Instant start =
              taken.plusNanos(Math.round((samplesOut * ratio - rowsIn) * 1e9 / sourceRate));
          open = new WindowBuilder(start, rate, sensors.size(), length);
        }
        int count = open.add(samples, done);
        done += count;
        samplesOut += count;
        if (open.filled() == length) {
          into.add(inspect(open.build()));
          open = null;
          cuts++;
        }
      }
    }
  }
}
