package org.sensorsieve.kalman.levels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

/** A zone's healthy data, in every condition that the model knows. */
final class Healthy {
  /** A tag witnesses others only if the rows that all witnesses share stay above this share. */
  private static final double SHARED_ROWS = 0.8;

  /** By channel, the mean in units of its scale. */
  final double[] means;

  /** The smallest change between two rows, in sigma. */
  final double[] quanta;

  final List<Range> ranges = new ArrayList<>();

  private final int folds;
  private final BitSet witnesses = new BitSet();
  private final List<Block> blocks = new ArrayList<>();
  private final HealthyRows shared;
  private final Map<Integer, HealthyRows> own = new ConcurrentHashMap<>();

  /**
   * Takes the zone in each condition. The first sets the means, so that they outlast an extension.
   */
  Healthy(List<Zone> conditions, int window, Predicate<IntFunction<double[]>> learnt) {
    int channels = conditions.get(0).sensors().size();
    folds = conditions.get(0).folds().size();
    means = new double[channels];
    quanta = new double[channels];
    for (int c = 0; c < channels; c++) {
      means[c] = Samples.mean(values(conditions.subList(0, 1), c));
      double[] values = values(conditions, c);
      DoubleSummaryStatistics seen =
          Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
      ranges.add(new Range(seen.getMin() - means[c], seen.getMax() - means[c]));
      quanta[c] = Math.min(1, Samples.smallestStep(values));
    }
    // Each fold takes its part of every condition.
    for (int k = 0; k < folds; k++) {
      for (Zone zone : conditions) {
        for (Window stretch : zone.folds().get(k).heldOut()) {
          List<Block> own =
              Block.cut(
                  IntStream.range(0, channels)
                      .mapToObj(
                          c ->
                              new Terms(
                                  Arrays.stream(stretch.channel(c))
                                      .map(v -> v - means[c])
                                      .toArray(),
                                  0,
                                  ranges.get(c)))
                      .toList(),
                  window);
          for (int b = 0; b < own.size(); b++) {
            List<Block> recent = own.subList(Math.max(0, b - 1), b + 1);
            if (learnt.test(
                c ->
                    recent.stream()
                        .flatMapToDouble(block -> Arrays.stream(block.rows(Block.level(c))))
                        .map(z -> z + means[c])
                        .toArray())) {
              blocks.add(own.get(b));
            }
          }
        }
      }
    }
    blocks.removeIf(block -> IntStream.range(0, channels).noneMatch(block::has));

    int all = blocks.size();
    List<Integer> fullestFirst =
        IntStream.range(0, channels)
            .boxed()
            .sorted(Comparator.comparingInt(c -> -with(c).size()))
            .toList();
    for (int c : fullestFirst) {
      if (with(c).size() >= SHARED_ROWS * all
          || witnesses.cardinality() < ZoneTests.SMALLEST_POOL) {
        blocks.removeIf(block -> !block.has(c));
        witnesses.set(c);
      }
    }
    shared = HealthyRows.of(blocks, folds, channels * Terms.COUNT);
  }

  /** Whether it was there often enough to predict others from. One that was not is still judged. */
  boolean witnesses(int channel) {
    return witnesses.get(channel);
  }

  HealthyRows rows(int member) {
    return witnesses(member)
        ? shared
        : own.computeIfAbsent(
            member, c -> HealthyRows.of(with(c), folds, means.length * Terms.COUNT));
  }

  private List<Block> with(int channel) {
    return blocks.stream().filter(block -> block.has(channel)).toList();
  }

  static double[] values(List<Zone> conditions, int channel) {
    return conditions.stream()
        .flatMap(zone -> zone.folds().stream())
        .flatMap(fold -> fold.stretches().stream())
        .flatMapToDouble(stretch -> Arrays.stream(stretch.select(channel).window().channel(0)))
        .toArray();
  }
}
