package org.sensorsieve.core.signal;

import java.util.Arrays;

/**
 * Plain statistics of samples. All of them pass over NaN, and give NaN if nothing else is there.
 */
public final class Samples {
  private Samples() {}

  public static double mean(double[] values) {
    return mean(values, 0, values.length);
  }

  public static double mean(double[] values, int from, int to) {
    double whole = sum(values, from, to);
    if (!Double.isNaN(whole)) {
      return whole / Math.max(0, to - from);
    }
    double sum = 0;
    int count = 0;
    for (int t = from; t < to; t++) {
      if (!Double.isNaN(values[t])) {
        sum += values[t];
        count++;
      }
    }
    return sum / count;
  }

  /** Unlike the others, this is NaN if any value is. */
  public static double sum(double[] values) {
    return sum(values, 0, values.length);
  }

  /** The scalar product, which is NaN likewise. */
  public static double dot(double[] x, double[] y) {
    return dot(x, y, x.length);
  }

  /** That of the first so many values. */
  public static double dot(double[] x, double[] y, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** The JIT keeps a sum in order, so four run side by side. */
  private static double sum(double[] values, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int t = from;
    for (; t + 3 < to; t += 4) {
      a += values[t];
      b += values[t + 1];
      c += values[t + 2];
      d += values[t + 3];
    }
    for (; t < to; t++) {
      a += values[t];
    }
    return (a + b) + (c + d);
  }

  /** The standard deviation, with the count as divisor. */
  public static double deviation(double[] values) {
    return deviation(values, 0, values.length);
  }

  public static double deviation(double[] values, int from, int to) {
    double mean = mean(values, from, to);
    double sum = 0;
    int count = 0;
    for (int t = from; t < to; t++) {
      if (!Double.isNaN(values[t])) {
        sum += (values[t] - mean) * (values[t] - mean);
        count++;
      }
    }
    return Math.sqrt(sum / count);
  }

  public static double median(double[] values) {
    double[] present = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        present[count++] = value;
      }
    }
    if (count == 0) {
      return Double.NaN;
    }
    double upper = select(present, count, count / 2);
    double lower = count % 2 == 1 ? upper : present[0];
    for (int i = 1; i < count / 2; i++) {
      lower = present[i] > lower ? present[i] : lower;
    }
    return (lower + upper) / 2;
  }

  /** The value that has so many before it in ascending order. There must be no NaN. */
  public static double ranked(double[] values, int rank) {
    return select(values.clone(), values.length, rank);
  }

  /**
   * Quickselect: puts the value of a rank in its place among the first so many, with none larger
   * before it. Every test takes thousands of medians, and a sort costs several times as much.
   */
  private static double select(double[] values, int count, int rank) {
    int from = 0;
    int to = count;
    for (int draw = count; to - from > 1; draw = 1_103_515_245 * draw + 12_345) {
      double pivot = values[from + (draw >>> 1) % (to - from)];
      int split = partition(values, from, to, pivot);
      if (split == from) {
        // Nothing is smaller, so split off the pivot's equals.
        split =
            pivot == Double.POSITIVE_INFINITY
                ? to
                : partition(values, from, to, Math.nextUp(pivot));
        if (rank < split) {
          break;
        }
      }
      from = rank < split ? from : split;
      to = rank < split ? split : to;
    }
    return values[rank];
  }

  /** Moves the values below a bound to the front, and returns where they end. */
  private static int partition(double[] values, int from, int to, double bound) {
    int split = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[split];
      values[split] = value;
      split += value < bound ? 1 : 0;
    }
    return split;
  }

  /** The smallest change between two samples that differ; infinite if none do. */
  public static double smallestStep(double[] values) {
    double smallest = Double.POSITIVE_INFINITY;
    for (int t = 1; t < values.length; t++) {
      double step = Math.abs(values[t] - values[t - 1]);
      smallest = step > 0 && step < smallest ? step : smallest;
    }
    return smallest;
  }

  /** A quick test for the usual case. It also fails where the sum overflows. */
  private static boolean allFinite(double[] values) {
    return Double.isFinite(sum(values));
  }

  /** Puts NaN in the place of each infinite value. */
  public static void dropInfinite(double[] values) {
    if (!allFinite(values)) {
      Arrays.setAll(values, t -> Double.isFinite(values[t]) ? values[t] : Double.NaN);
    }
  }

  public static int missing(double[] values) {
    if (allFinite(values)) {
      return 0;
    }
    int count = 0;
    for (double value : values) {
      count += Double.isNaN(value) ? 1 : 0;
    }
    return count;
  }

  /** The position of the largest value; the first if there is none. */
  public static int largest(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] > values[best] || (Double.isNaN(values[best]) && !Double.isNaN(values[i]))) {
        best = i;
      }
    }
    return best;
  }

  /** A copy with straight lines across the gaps, and the nearest value held at either end. */
  public static double[] bridged(double[] values) {
    double[] result = values.clone();
    if (allFinite(values)) {
      return result;
    }
    int last = -1;
    for (int t = 0; t < result.length; t++) {
      if (!Double.isNaN(result[t])) {
        for (int gap = last + 1; gap < t; gap++) {
          result[gap] =
              last < 0
                  ? result[t]
                  : result[last] + (result[t] - result[last]) * (gap - last) / (t - last);
        }
        last = t;
      }
    }
    if (last >= 0) {
      Arrays.fill(result, last, result.length, result[last]);
    }
    return result;
  }

  /** The first less the second, with gaps bridged. */
  public static double[] difference(double[] first, double[] second) {
    double[] result = new double[first.length];
    Arrays.setAll(result, t -> first[t] - second[t]);
    return bridged(result);
  }

  /** The centred moving average of values without gaps, over fewer of them near the ends. */
  public static double[] smoothed(double[] values, int width) {
    double[] sums = new double[values.length + 1];
    for (int t = 0; t < values.length; t++) {
      sums[t + 1] = sums[t] + values[t];
    }
    double[] result = new double[values.length];
    for (int t = 0; t < values.length; t++) {
      int from = Math.max(0, t - width / 2);
      int to = Math.min(values.length, t + width / 2 + 1);
      result[t] = (sums[to] - sums[from]) / (to - from);
    }
    return result;
  }

  /** The value below which a share of the samples lie. */
  public static double quantile(double[] values, double share) {
    double[] present = Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    return present.length == 0
        ? Double.NaN
        : select(present, present.length, (int) Math.round(share * (present.length - 1)));
  }

  /** Each value's distance from the median. */
  public static double[] fromMedian(double[] values) {
    double median = median(values);
    return Arrays.stream(values).map(value -> Math.abs(value - median)).toArray();
  }

  /** The standard deviation as the middle two thirds show it, which wrong values hardly move. */
  public static double spread(double[] values) {
    return (quantile(values, 0.84) - quantile(values, 0.16)) / 2;
  }

  /**
   * Each value as the median of the five around it, which takes out lone ones and keeps steps. Gaps
   * stay.
   */
  public static double[] despiked(double[] values) {
    double[] result = values.clone();
    double[] near = new double[5];
    for (int t = 0; t < values.length; t++) {
      int count = 0;
      int from = Math.max(0, Math.min(t - 2, values.length - near.length));
      for (int k = from;
          k < Math.min(values.length, from + near.length) && !Double.isNaN(values[t]);
          k++) {
        if (!Double.isNaN(values[k])) {
          int at = count++;
          for (; at > 0 && near[at - 1] > values[k]; at--) {
            near[at] = near[at - 1];
          }
          near[at] = values[k];
        }
      }
      result[t] = count < 3 ? Double.NaN : near[count / 2];
    }
    return result;
  }
}
