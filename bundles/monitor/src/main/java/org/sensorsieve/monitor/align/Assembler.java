package org.sensorsieve.monitor.align;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Resampler;

/**
 * Builds windows with a model's sensors and rate from chunks. A window never spans a break, and
 * tells what an outage took from it, so that an outage is not mistaken for faulty sensors.
 */
public final class Assembler {
  /**
   * A finished window.
   *
   * @param absent the wanted sensors whose samples did not arrive, which says nothing about them
   * @param broken whether that is so for most sensors that sent anything
   */
  public record Cut(Window window, Set<Integer> absent, boolean broken) {}

  private static final double MOST_LOST = 0.1;
  private static final int SHARED_OUTAGE = 3;

  private final List<String> sensors;
  private final double rate;
  private final int length;
  private final BitSet wanted = new BitSet();
  private final BitSet unseen = new BitSet();
  private final int[] lost;
  private final int[] run;
  private final int[] longest;
  private List<String> declared = List.of();
  private int[] columns = new int[0];
  private double sourceRate;
  private @Nullable Resampler resampler;
  private double[][] channels = new double[0][];
  private Instant start = Instant.EPOCH;
  private double patience;
  private double waited;
  private double ahead;
  private int inspected;
  private int filled;
  private boolean fresh = true;

  /** For windows of so many samples at a rate that the source must reach. */
  public Assembler(List<String> sensors, double rate, int length) {
    this.sensors = sensors;
    this.rate = rate;
    this.length = length;
    lost = new int[sensors.size()];
    run = new int[sensors.size()];
    longest = new int[sensors.size()];
  }

  /**
   * Where each sensor is among the declared ones, or -1; letter case counts only to break a tie.
   */
  public static int[] match(List<String> sensors, List<String> declared) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> loose = new HashMap<>();
    Set<String> taken = new HashSet<>(sensors);
    for (int d = 0; d < declared.size(); d++) {
      exact.put(declared.get(d), d);
      if (!taken.contains(declared.get(d))) {
        loose.putIfAbsent(declared.get(d).toLowerCase(Locale.ROOT), d);
      }
    }
    return sensors.stream()
        .mapToInt(
            name -> exact.getOrDefault(name, loose.getOrDefault(name.toLowerCase(Locale.ROOT), -1)))
        .toArray();
  }

  /**
   * Drops the window in hand. The next begins once these sensors are there, or the patience ends.
   */
  public void restart(Set<Integer> needed, Duration wait) {
    wanted.clear();
    needed.forEach(wanted::set);
    patience = wait.toMillis() / 1000.0;
    fresh = true;
  }

  /** Takes in a chunk, and returns the windows that it completes. */
  public List<Cut> add(Chunk chunk) {
    Window rows = chunk.samples();
    if (fresh
        || chunk.afterBreak()
        || rows.rate() != sourceRate
        || !chunk.sensors().equals(declared)) {
      begin(chunk);
    }
    List<Cut> cuts = new ArrayList<>();
    double ratio = resampler == null ? 1 : sourceRate / rate;
    for (int from = firstRow(rows); from < rows.length(); ) {
      int to = (int) Math.min(rows.length(), from + (long) Math.ceil((length - filled) * ratio));
      Window piece = inspect(rows, from, to);
      Window output = resampler == null ? piece : resampler.push(piece);
      ahead += piece.length() / ratio;
      for (int done = 0; done < output.length(); ) {
        if (filled == 0) {
          start = rows.time(to).minusNanos(Math.round(ahead * ratio * 1e9 / sourceRate));
          channels = new double[sensors.size()][length];
        }
        int count = Math.min(length - filled, output.length() - done);
        for (int s = 0; s < channels.length; s++) {
          for (int i = 0; i < count; i++) {
            channels[s][filled + i] = output.value(s, done + i);
          }
        }
        done += count;
        filled += count;
        ahead -= count;
        if (filled == length) {
          cuts.add(finish(ratio));
        }
      }
      from = to;
    }
    return cuts;
  }

  private void begin(Chunk chunk) {
    if (!chunk.sensors().equals(declared)) {
      declared = chunk.sensors();
      columns = match(sensors, declared);
    }
    sourceRate = chunk.samples().rate();
    resampler =
        Chunk.sameRate(sourceRate, rate) ? null : new Resampler(sensors.size(), sourceRate, rate);
    unseen.clear();
    wanted.stream().filter(s -> columns[s] >= 0).forEach(unseen::set);
    Arrays.fill(lost, 0);
    Arrays.fill(run, 0);
    Arrays.fill(longest, 0);
    inspected = 0;
    filled = 0;
    ahead = 0;
    waited = 0;
    fresh = false;
  }

  private int firstRow(Window rows) {
    int row = 0;
    while (!unseen.isEmpty() && row < rows.length()) {
      for (int s = unseen.nextSetBit(0); s >= 0; s = unseen.nextSetBit(s + 1)) {
        unseen.set(s, Chunk.isLost(rows.value(columns[s], row)));
      }
      if (waited >= patience) {
        unseen.clear();
      }
      if (!unseen.isEmpty()) {
        waited += 1 / sourceRate;
        row++;
      }
    }
    return row;
  }

  /** The rows in the model's order, with their losses noted. */
  private Window inspect(Window rows, int from, int to) {
    double[][] piece = new double[sensors.size()][to - from];
    for (int s = 0; s < piece.length; s++) {
      for (int i = 0; i < to - from; i++) {
        double value = columns[s] < 0 ? Chunk.LOST : rows.value(columns[s], from + i);
        if (Chunk.isLost(value)) {
          lost[s]++;
          run[s] = Math.min(run[s] + 1, Integer.MAX_VALUE - 1);
          longest[s] = Math.max(longest[s], run[s]);
          piece[s][i] = Double.NaN;
        } else {
          run[s] = 0;
          piece[s][i] = value;
        }
      }
    }
    inspected += to - from;
    return Window.adopt(rows.time(from), sourceRate, piece);
  }

  /**
   * Scattered losses of one or two sensors are left to the pipeline's screen, as a dropout. A long
   * silence, one that is not over, and losses that several sensors share are an outage.
   */
  private Cut finish(double ratio) {
    double gap = Grid.LONGEST_GAP * ratio;
    int[] present = wanted.stream().filter(s -> lost[s] < inspected).toArray();
    IntPredicate gapped = s -> longest[s] > gap || lost[s] > MOST_LOST * inspected;
    long hit = Arrays.stream(present).filter(gapped).count();
    Set<Integer> absent =
        wanted.stream()
            .filter(
                s ->
                    longest[s] >= inspected / 4
                        || run[s] > gap
                        || (hit >= SHARED_OUTAGE && gapped.test(s)))
            .boxed()
            .collect(Collectors.toUnmodifiableSet());
    Cut cut =
        new Cut(
            Window.adopt(start, rate, channels),
            absent,
            present.length == 0 || 2 * hit > present.length);
    channels = new double[0][];
    Arrays.fill(lost, 0);
    Arrays.fill(longest, 0);
    inspected = 0;
    filled = 0;
    return cut;
  }
}
