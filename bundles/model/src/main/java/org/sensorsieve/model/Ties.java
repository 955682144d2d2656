package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import org.sensorsieve.core.data.Parallel;

/** Which sensors of a large network move together, and how much each depends on each other. */
final class Ties {
  private static final int NEIGHBOURS = 24;
  private static final int ROWS = 2048;
  private static final int BATCH = 4;

  /**
   * A squared correlation below 4.5 standard errors is chance: each sensor has thousands of
   * strangers.
   */
  private static final double CHANCE = 4.5 * 4.5 / ROWS;

  private Ties() {}

  /**
   * For each of the given channels, by their places in that list: its strongest neighbours, with
   * shares that add up to one. Their changes are taken over each of some numbers of rows.
   */
  static List<Map<Integer, Double>> of(
      List<StoredRows> stretches, List<Integer> channels, List<Integer> lags) {
    List<float[][]> sketches = lags.stream().map(lag -> sketch(stretches, channels, lag)).toList();
    List<Map<Integer, Double>> ties = new ArrayList<>();
    for (int first = 0; first < channels.size(); first += BATCH) {
      Parallel.checkInterrupt();
      int from = first;
      List<float[][]> batches =
          sketches.stream().map(sketch -> correlations(sketch, from)).toList();
      for (int b = 0; b < BATCH && first + b < channels.size(); b++) {
        int row = b;
        ties.add(strongest(batches.stream().map(batch -> batch[row]).toList(), first + b));
      }
    }
    return ties;
  }

  /** Of a batch of channels with all. */
  private static float[][] correlations(float[][] sketch, int first) {
    float[][] sums = new float[BATCH][sketch[0].length];
    for (float[] row : sketch) {
      for (int b = 0; b < BATCH && first + b < row.length; b++) {
        add(sums[b], row[first + b], row);
      }
    }
    return sums;
  }

  private static void add(float[] sum, float factor, float[] row) {
    for (int s = 0; s < sum.length; s++) {
      sum[s] += factor * row[s];
    }
  }

  /** Rows of differences, which are whiter than readings. Each column has unit length. */
  private static float[][] sketch(List<StoredRows> stretches, List<Integer> channels, int lag) {
    float[][] sketch = new float[ROWS][channels.size()];
    for (int s = 0; s < channels.size(); s++) {
      double[] column = new double[ROWS];
      int channel = channels.get(s);
      List<double[]> all = stretches.stream().map(stretch -> stretch.channel(channel)).toList();
      for (int r = 0; r < ROWS; r++) {
        double[] values = all.get(r % all.size());
        int t = (int) ((long) r * (values.length - lag) / ROWS);
        double step = values[t + lag] - values[t];
        // The root keeps a few loud moments from deciding everything.
        column[r] = Double.isNaN(step) ? 0 : Math.copySign(Math.sqrt(Math.abs(step)), step);
      }
      double norm = Math.sqrt(Arrays.stream(column).map(v -> v * v).sum()) + Double.MIN_NORMAL;
      for (int r = 0; r < ROWS; r++) {
        sketch[r][s] = (float) (column[r] / norm);
      }
    }
    return sketch;
  }

  /**
   * The first lag alone says who is a neighbour at all: slow swings of strangers often keep step by
   * chance.
   */
  private static Map<Integer, Double> strongest(List<float[]> byLag, int self) {
    float[] correlations = byLag.get(0);
    double[] strength = new double[correlations.length];
    PriorityQueue<Integer> best = new PriorityQueue<>(Comparator.comparingDouble(s -> strength[s]));
    for (int s = 0; s < strength.length; s++) {
      if (s != self && correlations[s] * correlations[s] > CHANCE) {
        for (float[] row : byLag) {
          strength[s] += Math.max(0, row[s] * row[s] - CHANCE);
        }
        if (best.size() < NEIGHBOURS || strength[s] > strength[best.element()]) {
          best.add(s);
        }
        if (best.size() > NEIGHBOURS) {
          best.remove();
        }
      }
    }
    double total = best.stream().mapToDouble(s -> strength[s]).sum();
    Map<Integer, Double> shares = new TreeMap<>();
    best.forEach(s -> shares.put(s, strength[s] / total));
    return shares;
  }
}
