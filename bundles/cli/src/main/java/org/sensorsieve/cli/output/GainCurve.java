package org.sensorsieve.cli.output;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/**
 * One sensor's gain from moment to moment, from reading = level + gain × virtual sensor in each
 * block of samples. A median over the blocks on both sides keeps a step sharp, and follows a creep
 * without trailing it.
 */
final class GainCurve {
  /** The blocks on either side that give a steady gain to a fraction of a per cent. */
  static final int FAR = 32;

  /**
   * The blocks on either side that still see a fault of two windows, the shortest that is flagged.
   */
  private static final int NEAR = 6;

  /** The far median is used unless the near one is more of its standard errors away. */
  private static final double AGREEMENT = 3;

  /** The standard error of the median of n normal values is this × their median deviation / √n. */
  private static final double MEDIAN_ERROR = 1.2533 * 1.4826;

  /** Fewer samples than this give no slope worth a vote. */
  private static final int FEWEST_SAMPLES = 8;

  /**
   * Turns a reading into the true signal: (reading − level) / gain.
   *
   * @param uncertainty the standard deviation of the error that the gain's error leaves
   */
  record Line(double gain, double level, double uncertainty) {}

  private record Block(
      Instant start, double slope, double reading, double virtual, double spread) {}

  private final List<Block> blocks = new ArrayList<>();
  private final boolean swapped;

  /**
   * An empty curve.
   *
   * @param swapped whether the fault is a pair of swapped wires, whose gain is exactly −1: the
   *     virtual sensor's own error of scale must not enter then
   */
  GainCurve(boolean swapped) {
    this.swapped = swapped;
  }

  /** Adds the samples from one up to another of a sensor and of its virtual sensor. */
  void add(Window reading, Window virtual, int from, int to) {
    double[] x = new double[to - from];
    double[] y = new double[to - from];
    for (int i = 0; i < x.length; i++) {
      boolean both = !Double.isNaN(reading.value(0, from + i) + virtual.value(0, from + i));
      x[i] = both ? virtual.value(0, from + i) : Double.NaN;
      y[i] = both ? reading.value(0, from + i) : Double.NaN;
    }
    double meanX = Samples.mean(x);
    double meanY = Samples.mean(y);
    double spread = Samples.deviation(x);
    double[] products = new double[x.length];
    Arrays.setAll(products, i -> (x[i] - meanX) * (y[i] - meanY));
    if (x.length - Samples.missing(x) >= FEWEST_SAMPLES && spread > 0) {
      blocks.add(
          new Block(
              reading.time(from),
              Samples.mean(products) / (spread * spread),
              meanY,
              meanX,
              spread));
    }
  }

  /** The line at a time, which must not be before one that was asked for earlier. */
  Optional<Line> at(Instant time) {
    int centre = 0;
    while (centre + 1 < blocks.size() && !blocks.get(centre + 1).start().isAfter(time)) {
      centre++;
    }
    if (centre > FAR) {
      blocks.subList(0, centre - FAR).clear();
      centre = FAR;
    }
    if (blocks.size() < 2) {
      return Optional.empty();
    }
    List<Block> near = around(centre, NEAR);
    List<Block> far = around(centre, FAR);
    double apart = Math.abs(median(near, Block::slope) - median(far, Block::slope));
    List<Block> used = apart <= AGREEMENT * error(near) ? far : near;
    double measured = median(used, Block::slope);
    double gain = swapped && measured < 0 ? -1 : measured;
    return Optional.of(
        new Line(
            gain,
            median(used, block -> block.reading() - gain * block.virtual()),
            blocks.get(centre).spread() * error(used) / Math.abs(gain)));
  }

  private List<Block> around(int centre, int reach) {
    return blocks.subList(Math.max(0, centre - reach), Math.min(blocks.size(), centre + reach + 1));
  }

  private static double error(List<Block> blocks) {
    double middle = median(blocks, Block::slope);
    return MEDIAN_ERROR
        * median(blocks, block -> Math.abs(block.slope() - middle))
        / Math.sqrt(blocks.size());
  }

  private static double median(List<Block> blocks, ToDoubleFunction<Block> value) {
    return Samples.median(blocks.stream().mapToDouble(value).toArray());
  }
}
