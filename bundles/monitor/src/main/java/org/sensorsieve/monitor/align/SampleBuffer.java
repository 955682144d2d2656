package org.sensorsieve.monitor.align;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.SlotClock;
import org.sensorsieve.core.data.Window;

/**
 * Puts each sample into the slot that its timestamp names, and cuts finished rows off as chunks.
 *
 * <p>Each sensor has its {@link SlotClock}. What the phases drift in common moves the whole grid,
 * so a source clock that is a little fast or slow leaves no gap.
 */
final class SampleBuffer {
  /** Longer runs of rows without a good sample are left out of the chunks, and counted as gaps. */
  private static final int LONGEST_GAP = 8;

  private static final long NONE = Long.MIN_VALUE / 2;
  private static final int BUDGET = 4_000_000;
  private static final int LONGEST_CHUNK = 1024;
  private static final int FEWEST_ROWS = 256;
  private static final double REACH_SECONDS = 60;
  private static final double BLOCK_JITTER_SECONDS = 0.05;

  /** Off centre, so that a logger that is half a sample late is rounded the same way each time. */
  private static final double ROUNDING = 0.47;

  private final List<String> names;
  private final double rate;
  private final double period;
  private final long origin;
  private final Tally tally;
  private final Consumer<Chunk> out;
  private final int mostRows;
  private final double[][] ring;
  private final SlotClock[] clocks;
  private final double[] home;
  private final double[] slack;

  private final long[] filled;
  private final long[] since;
  private final boolean[] awaited;
  private final BitSet unwanted = new BitSet();
  private int rows = FEWEST_ROWS;

  /** The most rows that were in use at once since the head was at a slot. */
  private long widest;

  private long widestSince;

  private double shift;
  private long head;
  private long top;
  private long emptyRun;
  private boolean broken = true;

  /**
   * A grid whose first row is where most sensors of the finder begin, unless that is before a time.
   */
  SampleBuffer(
      List<String> names,
      double rate,
      GridFinder finder,
      long earliest,
      Tally tally,
      Consumer<Chunk> out) {
    int sensors = names.size();
    this.names = names;
    this.rate = rate;
    this.period = 1e9 / rate;
    this.tally = tally;
    this.out = out;
    this.mostRows = Math.max(LONGEST_CHUNK, Integer.highestOneBit(BUDGET / sensors));
    ring = new double[sensors][rows];
    for (double[] channel : ring) {
      Arrays.fill(channel, Chunk.LOST);
    }
    clocks = new SlotClock[sensors];
    home = new double[sensors];
    slack = new double[sensors];

    filled = new long[sensors];
    since = new long[sensors];
    awaited = new boolean[sensors];

    Arrays.fill(since, Long.MAX_VALUE);
    Arrays.fill(awaited, true);
    long[] starts =
        IntStream.range(0, sensors)
            .mapToObj(s -> finder.start(s, period))
            .flatMapToLong(OptionalLong::stream)
            .sorted()
            .toArray();
    origin = Math.max(earliest, starts.length == 0 ? 0 : starts[(starts.length - 1) / 2]);
    shift =
        IntStream.range(0, sensors)
            .mapToDouble(s -> meanPhase(finder.of(s)))
            .filter(Double::isFinite)
            .findFirst()
            .orElse(0);
    Arrays.setAll(home, s -> fraction(meanPhase(finder.of(s))));
    Arrays.setAll(clocks, s -> new SlotClock(home[s]));
  }

  double rate() {
    return rate;
  }

  /** The time of a sensor's next sample, if it has had one. */
  OptionalLong reached(int sensor) {
    SlotClock clock = clocks[sensor];
    return clock.begun()
        ? OptionalLong.of(origin + Math.round((clock.next() + clock.phase() + shift) * period))
        : OptionalLong.empty();
  }

  /** Places a delivery, unless it is too late or absurdly early. */
  boolean place(int sensor, long time, double[] values) {
    int count = values.length;
    double position = position(time);
    boolean first = Double.isNaN(home[sensor]);
    SlotClock clock = clocks[sensor];
    // A block's stamp may be several samples off.
    slack[sensor] = count > 1 ? Math.min(count / 4.0, BLOCK_JITTER_SECONDS * rate) : slack[sensor];
    double allowed = count > 1 ? slack[sensor] : SlotClock.JITTER;
    long slot =
        first ? Math.round(position - fraction(position)) : clock.slot(position, count, allowed);
    if (slot > Math.max(head, next(sensor)) + REACH_SECONDS * rate + count
        || slot <= head - count) {
      return false;
    }
    home[sensor] = first ? fraction(position) : home[sensor];
    clock.take(position, count, allowed, slot);
    if (!unwanted.get(sensor)) {
      filled[sensor] = awaited[sensor] ? filled[sensor] : Math.max(head, slot);
      awaited[sensor] = true;
      since[sensor] = Math.min(since[sensor], slot);
    }
    for (int i = (int) Math.max(0, head - slot); i < count; i++) {
      put(sensor, slot + i, values[i]);
    }

    return true;
  }

  /** Neither waits for this sensor nor misses its samples, until it delivers while wanted. */
  void want(int sensor, boolean wanted) {
    unwanted.set(sensor, !wanted);
    awaited[sensor] = false;
    since[sensor] = Long.MAX_VALUE;
  }

  /** The slot that most of the given sensors have reached. */
  long frontier(IntPredicate heard) {
    long[] reached =
        IntStream.range(0, clocks.length)
            .filter(s -> heard.test(s) && clocks[s].begun())
            .mapToLong(this::next)
            .sorted()
            .toArray();
    return reached.length == 0 ? head : reached[(reached.length - 1) / 2];
  }

  /** Cuts off the rows that are complete, and those before a slot that is overdue. */
  void cut(long overdue) {
    shrink();
    cutTo(Math.min(overdue, top));
    long complete = Long.MAX_VALUE;
    for (int s = 0; s < filled.length; s++) {
      if (awaited[s]) {
        filled[s] = Math.max(filled[s], head);
        while (filled[s] < top && !Chunk.isLost(ring[s][index(filled[s])])) {
          filled[s]++;
        }
        complete = Math.min(complete, filled[s]);
      }
    }
    if (complete != Long.MAX_VALUE) {
      cutTo(complete);
    }
  }

  /** Moves the grid with the sensors near the frontier; one that has drifted a slot away slips. */
  void follow(long frontier) {
    int[] near =
        IntStream.range(0, clocks.length)
            .filter(s -> clocks[s].begun() && Math.abs(next(s) - frontier) <= LONGEST_CHUNK / 2)
            .toArray();
    if (near.length == 0) {
      return;
    }
    double[] drifts =
        Arrays.stream(near).mapToDouble(s -> clocks[s].phase() - home[s]).sorted().toArray();
    double common = drifts[(drifts.length - 1) / 2];
    shift += common;
    for (int s = 0; s < clocks.length; s++) {
      // A silent sensor is taken to drift with the others.
      if (awaited[s] && clocks[s].begun()) {
        clocks[s].shift(common);
      }
    }
    for (int s : near) {
      double drift = clocks[s].phase() - home[s];
      if (Math.abs(drift) > SlotClock.JITTER + slack[s]) {
        clocks[s].slip(Math.round(drift));
      }
    }
  }

  private long next(int sensor) {
    return clocks[sensor].begun() ? clocks[sensor].next() : NONE;
  }

  private double position(long time) {
    return (time - origin) / period - shift;
  }

  private static double fraction(double position) {
    return position - Math.floor(position + ROUNDING);
  }

  /** The circular mean of where deliveries fall within their slots; NaN without any. */
  private double meanPhase(List<GridFinder.Delivery> deliveries) {
    double sine = 0;
    double cosine = 0;
    for (GridFinder.Delivery delivery : deliveries) {
      double angle = 2 * Math.PI * fraction(position(delivery.time));
      sine += Math.sin(angle);
      cosine += Math.cos(angle);
    }
    return deliveries.size() < 2 ? Double.NaN : Math.atan2(sine, cosine) / (2 * Math.PI);
  }

  private int index(long slot) {
    return (int) (slot & (rows - 1));
  }

  private void put(int sensor, long slot, double value) {
    while (slot - head >= rows) {
      if (rows < mostRows) {
        resize(2 * rows);
      } else {
        cutTo(head + rows / 4);
      }
    }
    if (!Chunk.isLost(ring[sensor][index(slot)])) {
      tally.repeated++;
    }
    ring[sensor][index(slot)] = Double.isFinite(value) ? value : Double.NaN;
    top = Math.max(top, slot + 1);
  }

  /** Gives back the room that a backlog took, as at the start, once it has long been idle. */
  private void shrink() {
    widest = Math.max(widest, top - head);
    if (head - widestSince > 2L * rows) {
      if (rows > FEWEST_ROWS && 2 * widest < rows) {
        resize(rows / 2);
      }
      widest = 0;
      widestSince = head;
    }
  }

  private void resize(int size) {
    for (int s = 0; s < ring.length; s++) {
      double[] channel = new double[size];
      Arrays.fill(channel, Chunk.LOST);
      for (long slot = head; slot < top; slot++) {
        channel[(int) (slot & (size - 1))] = ring[s][index(slot)];
      }
      ring[s] = channel;
    }
    rows = size;
  }

  private void cutTo(long end) {
    if (end <= head) {
      return;
    }
    while (head < end) {
      int length = (int) Math.min(end - head, Math.min(rows, LONGEST_CHUNK));
      double[][] channels = new double[ring.length][length];
      boolean[] occupied = new boolean[length];
      for (int s = 0; s < ring.length; s++) {
        for (int i = 0; i < length; i++) {
          double value = ring[s][index(head + i)];
          ring[s][index(head + i)] = Chunk.LOST;
          channels[s][i] = value;
          occupied[i] |= !Double.isNaN(value);
          if (Chunk.isLost(value) && head + i >= since[s]) {
            tally.lost++;
          }
        }
      }
      Instant start = Instant.EPOCH.plusNanos(origin + Math.round((head + shift) * period));
      emit(Window.adopt(start, rate, channels), occupied);
      head += length;
    }
    for (int s = 0; s < clocks.length; s++) {
      awaited[s] &= next(s) >= head;
    }
  }

  /** Hands on the rows, less the long runs of empty ones. */
  private void emit(Window cut, boolean[] occupied) {
    int from = 0;
    for (int i = 0; i < occupied.length; i++) {
      emptyRun = occupied[i] ? 0 : emptyRun + 1;
      if (emptyRun == LONGEST_GAP + 1) {
        handOn(cut, from, i - LONGEST_GAP);
        // Between two pools of the sequential mode nothing is missed.
        tally.gaps += unwanted.isEmpty() ? 1 : 0;
        broken = true;
      }
      if (emptyRun > LONGEST_GAP) {
        from = i + 1;
      }
    }
    handOn(cut, from, occupied.length);
  }

  private void handOn(Window cut, int from, int to) {
    if (to > from) {
      out.accept(new Chunk(names, to - from == cut.length() ? cut : cut.slice(from, to), broken));
      broken = false;
    }
  }
}
