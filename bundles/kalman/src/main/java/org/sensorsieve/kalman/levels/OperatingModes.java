package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sensorsieve.core.signal.Samples;

/** Whether a plant is on or off, as its status tags tell, and the tags that switch with them. */
final class OperatingModes {
  /** Rows that are partly one and partly the other, and all rows of a plant without modes. */
  static final int MIXED = 0;

  static final int LOW = 1;
  static final int HIGH = 2;

  /** A tag switches if two levels hold this share of its variance. A sine gives 0.81. */
  private static final double TWO_LEVELS = 0.9;

  /** Two tags switch together if they agree in this share of the rows. */
  private static final double TOGETHER = 0.95;

  /** Each mode must come back so often and fill so many windows, to be learnt by itself. */
  private static final int FEWEST_VISITS = 4;

  private static final int FEWEST_WINDOWS = 100;

  /** A channel, the level between its two, and whether it is low when the first switch is high. */
  private record Switch(int channel, double between, boolean reversed) {
    int vote(double value) {
      return Double.isNaN(value) ? 0 : (value > between) != reversed ? 1 : -1;
    }
  }

  private final List<Switch> switches;

  private OperatingModes(List<Switch> switches) {
    this.switches = switches;
  }

  /**
   * The largest set of channels that switch together, if its modes can be learnt. Takes each
   * channel's rows in units of its scale.
   */
  static Optional<OperatingModes> of(List<double[]> rows, int window) {
    List<Switch> all =
        IntStream.range(0, rows.size())
            .boxed()
            .flatMap(
                c -> split(rows.get(c)).stream().mapToObj(between -> new Switch(c, between, false)))
            .toList();
    return all.stream()
        .map(
            first ->
                new OperatingModes(
                    all.stream().flatMap(other -> along(first, other, rows).stream()).toList()))
        .filter(modes -> modes.learnable(rows, window))
        .max(Comparator.comparingInt(modes -> modes.switches.size()));
  }

  /** That of some rows, by a vote of the switches in each, so that a faulty one does not decide. */
  int of(IntFunction<double[]> rows) {
    int[] votes = null;
    for (Switch each : switches) {
      double[] values = rows.apply(each.channel());
      votes = votes == null ? new int[values.length] : votes;
      for (int t = 0; t < values.length; t++) {
        votes[t] += each.vote(values[t]);
      }
    }
    IntSummaryStatistics all = Arrays.stream(Objects.requireNonNull(votes)).summaryStatistics();
    return all.getMin() > 0 ? HIGH : all.getMax() < 0 ? LOW : MIXED;
  }

  private boolean learnable(List<double[]> rows, int window) {
    int[] modes =
        IntStream.range(0, rows.get(0).length / window)
            .map(w -> of(c -> Arrays.copyOfRange(rows.get(c), w * window, (w + 1) * window)))
            .filter(mode -> mode != MIXED)
            .toArray();
    long high = Arrays.stream(modes).filter(mode -> mode == HIGH).count();
    return Math.min(high, modes.length - high) >= FEWEST_WINDOWS
        && IntStream.range(1, modes.length).filter(w -> modes[w] != modes[w - 1]).count()
            >= 2 * FEWEST_VISITS - 1;
  }

  private static Optional<Switch> along(Switch first, Switch other, List<double[]> rows) {
    double agreement =
        IntStream.range(0, rows.get(0).length)
            .map(
                t ->
                    first.vote(rows.get(first.channel())[t])
                        * other.vote(rows.get(other.channel())[t]))
            .filter(product -> product != 0)
            .average()
            .orElse(0);
    return Optional.of(new Switch(other.channel(), other.between(), agreement < 0))
        .filter(unused -> Math.abs(agreement) >= 2 * TOGETHER - 1);
  }

  /** The level halfway between a tag's two, by Lloyd's method. */
  private static OptionalDouble split(double[] values) {
    double between = Samples.mean(values);
    double explained = 0;
    for (int pass = 0; pass < 4; pass++) {
      double cut = between;
      DoubleSummaryStatistics low = Arrays.stream(values).filter(v -> v <= cut).summaryStatistics();
      DoubleSummaryStatistics high = Arrays.stream(values).filter(v -> v > cut).summaryStatistics();
      between = (low.getAverage() + high.getAverage()) / 2;
      explained =
          Math.pow((high.getAverage() - low.getAverage()) / (low.getCount() + high.getCount()), 2)
              * low.getCount()
              * high.getCount();
    }
    return explained > TWO_LEVELS * Math.pow(Samples.deviation(values), 2)
        ? OptionalDouble.of(between)
        : OptionalDouble.empty();
  }
}
