package org.sensorsieve.kalman.levels;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

/**
 * Finds the times at which a slow sensor of the training data departs from the others. A short
 * fault is an outlier among the levels. One that lasts is not, since a fit takes it in; but it
 * hardly shows in how the sensors change together, so the levels scatter far more than those
 * changes account for.
 */
final class Departures {
  /** The median size of a standard normal value. */
  static final double MEDIAN_OF_NORMAL = 0.6745;

  private static final int MOST_BLOCKS = 512;

  /** A fit needs so many blocks, and so many for each channel. */
  private static final int FEWEST_BLOCKS = 32;

  private static final int BLOCKS_EACH = 3;

  /** Changes are taken over one of so many parts of the training. */
  private static final int PARTS = 32;

  /** The log of the ratio of variances that each lasting fault must explain. */
  private static final double PRICE = Math.log(6);

  /** A departure passes so many local deviations, and lasts while it is beyond one. */
  private static final double FAR = 4;

  private static final double MUCH = 1.0 / 3;

  /**
   * Sensors begin right more often than they end so: the first block counts this much more than the
   * middle one.
   */
  private static final double EARLY = 0.3;

  private final List<Instant> starts = new ArrayList<>();
  private final List<Instant> ends = new ArrayList<>();
  private final double[][] levels;
  private final int channels;
  private final int fallible;

  private Departures(Zone zone, int window) {
    channels = zone.sensors().size();
    fallible = zone.testable().length;
    List<Window> stretches =
        zone.folds().stream().flatMap(fold -> fold.heldOut().stream()).toList();
    int size = Math.max(window, stretches.stream().mapToInt(Window::length).sum() / MOST_BLOCKS);
    List<double[]> blocks = new ArrayList<>();
    for (Window stretch : stretches) {
      int count = Math.max(1, stretch.length() / size);
      for (int k = 0; k < count; k++) {
        Window block =
            stretch.slice(k * stretch.length() / count, (k + 1) * stretch.length() / count);
        double[] means =
            IntStream.range(0, channels)
                .mapToObj(block::channel)
                .mapToDouble(
                    values ->
                        4 * Samples.missing(values) > values.length
                            ? Double.NaN
                            : Samples.mean(values))
                .toArray();
        if (2 * Samples.missing(means) <= channels) {
          blocks.add(means);
          starts.add(block.start());
          ends.add(block.time(block.length()));
        }
      }
    }
    levels = blocks.toArray(double[][]::new);
  }

  static List<ZoneTests.Suspicion> of(Zone zone, int window) {
    Departures found = new Departures(zone, window);
    return found.levels.length < Math.max(FEWEST_BLOCKS, BLOCKS_EACH * found.channels)
        ? List.of()
        : found.suspicions();
  }

  private List<ZoneTests.Suspicion> suspicions() {
    int lag = levels.length / PARTS;
    double[][] changes =
        IntStream.range(lag, levels.length)
            .mapToObj(
                b ->
                    IntStream.range(0, channels)
                        .mapToDouble(c -> (levels[b][c] - levels[b - lag][c]) / Math.sqrt(2))
                        .toArray())
            .toArray(double[][]::new);
    Scatter local = new Scatter(changes, channels, fallible);
    Scatter whole = new Scatter(levels, channels, fallible);
    List<Integer> lasting = lasting(local.precision(), whole.precision());
    if (!lasting.isEmpty()) {
      double[][] left = Arrays.stream(levels).map(double[]::clone).toArray(double[][]::new);
      for (int c : lasting) {
        departed(c, lasting, local, whole.kept).stream().forEach(b -> left[b][c] = Double.NaN);
      }
      whole = new Scatter(left, channels, fallible);
    }
    List<ZoneTests.Suspicion> suspicions = new ArrayList<>();
    for (int c = 0; c < fallible; c++) {
      BitSet wrong = new BitSet();
      for (int b = 0; b < levels.length; b++) {
        if (Double.isNaN(whole.kept[b][c]) && !Double.isNaN(levels[b][c])) {
          // The blocks on either side hold its beginning and its end.
          wrong.set(Math.max(0, b - 1), Math.min(levels.length, b + 2));
        }
      }
      for (int b = wrong.nextSetBit(0); b >= 0; b = wrong.nextSetBit(wrong.nextClearBit(b))) {
        suspicions.add(
            new ZoneTests.Suspicion(c, starts.get(b), ends.get(wrong.nextClearBit(b) - 1)));
      }
    }
    return suspicions;
  }

  /**
   * The sensors without which the levels scatter as their changes do. Two that drift alike hide
   * each other, so pairs are tried too.
   */
  private List<Integer> lasting(DMatrixRMaj local, DMatrixRMaj whole) {
    List<Integer> found = new ArrayList<>();
    while (true) {
      List<Integer> best = List.of();
      double most = 0;
      for (int i = 0; i < fallible; i++) {
        for (int j = i; j < fallible && !found.contains(i); j++) {
          List<Integer> set = i == j ? List.of(i) : List.of(i, j);
          double merit =
              Math.log(determinant(local, i, j) / determinant(whole, i, j)) - PRICE * set.size();

          if (merit > most && !found.contains(j) && 2 * (found.size() + set.size()) < channels) {
            best = set;
            most = merit;
          }
        }
      }
      if (best.isEmpty()) {
        return found;
      }
      for (int c : best) {
        found.add(c);
        Scatter.drop(local, c);
        Scatter.drop(whole, c);
      }
    }
  }

  private static double determinant(DMatrixRMaj matrix, int i, int j) {
    return i == j
        ? matrix.get(i, i)
        : matrix.get(i, i) * matrix.get(j, j) - matrix.get(i, j) * matrix.get(i, j);
  }

  /**
   * The blocks in which a sensor's residual against the steady ones is away from where it dwells
   * longest.
   */
  private BitSet departed(int channel, List<Integer> lasting, Scatter local, double[][] kept) {
    DMatrixRMaj precision = local.precision();
    lasting.stream().filter(c -> c != channel).forEach(c -> Scatter.drop(precision, c));
    if (2 / precision.get(channel, channel) > local.covariance.get(channel, channel)) {
      return new BitSet();
    }
    double[] medians =
        IntStream.range(0, channels)
            .mapToDouble(c -> Samples.median(Scatter.column(levels, c)))
            .toArray();
    double[] z = new double[levels.length];
    for (int b = 0; b < z.length; b++) {
      double[] x = new double[channels];
      for (int c = 0; c < channels; c++) {
        x[c] =
            c == channel
                ? levels[b][c] - medians[c]
                : lasting.contains(c) ? 0 : kept[b][c] - medians[c];
      }
      DMatrixRMaj among = Scatter.among(precision, x);
      z[b] =
          Scatter.product(among, channel, x)
              / among.get(channel, channel)
              * Math.sqrt(precision.get(channel, channel));
    }
    return departed(z);
  }

  /**
   * Of a residual in local deviations. A sensor is right where it dwells longest; but none creeps
   * into being right, so one that creeps away for good was right at first. What is away again and
   * again, for much of the time, is the tag's own nature.
   */
  static BitSet departed(double[] z) {
    double longest =
        z[Samples.largest(Arrays.stream(z).map(level -> dwelling(z, level)).toArray())];
    double first =
        Samples.median(
            Arrays.copyOf(
                Arrays.stream(z).filter(Double::isFinite).toArray(),
                1 + (z.length - Samples.missing(z)) / PARTS));
    BitSet fromFirst = awayFrom(first, z);
    long between =
        Arrays.stream(z)
            .filter(
                v ->
                    Math.min(first, longest) + FAR / 2 < v
                        && v < Math.max(first, longest) - FAR / 2)
            .count();
    if (between * PARTS > 2L * z.length
        && fromFirst.nextClearBit(Math.max(0, fromFirst.nextSetBit(0))) == z.length) {
      return fromFirst;
    }
    BitSet away = awayFrom(longest, z);
    boolean once = away.nextSetBit(away.nextClearBit(Math.max(0, away.nextSetBit(0)))) < 0;
    return once || away.cardinality() < MUCH * z.length ? away : new BitSet();
  }

  private static BitSet awayFrom(double reference, double[] z) {
    BitSet away = new BitSet();
    for (int b = 0; b < z.length; b++) {
      if (Math.abs(z[b] - reference) > FAR && !away.get(b)) {
        double sign = Math.signum(z[b] - reference);
        for (int step : new int[] {-1, 1}) {
          for (int k = b; k >= 0 && k < z.length && !(sign * (z[k] - reference) < 1); k += step) {
            away.set(k);
          }
        }
      }
    }
    return away;
  }

  private static double dwelling(double[] z, double level) {
    return IntStream.range(0, z.length)
        .filter(b -> Math.abs(z[b] - level) < FAR / 2)
        .mapToDouble(b -> 1 + EARLY * (1 - 2.0 * b / z.length))
        .sum();
  }
}
