package org.sensorsieve.diagnosis.screen;

import java.util.stream.IntStream;

/** What one look at a channel shows without any model. Samples that are not finite are missing. */
final class SignalShape {
  final double[] values;
  int present;
  int firstPresent = -1;
  int lastPresent = -1;
  double mean;
  double lowest = Double.POSITIVE_INFINITY;
  double highest = Double.NEGATIVE_INFINITY;

  /** The samples that equal the highest or the lowest value, whichever are more. */
  int atExtreme;

  int longestRun;
  int runStart;

  double largestStep;

  /** The first sample after the largest step. */
  int largestStepAt;

  /** Keeps the array, with NaN for what is not finite. */
  SignalShape(double[] values) {
    this.values = values;
    double previous = Double.NaN;
    int run = 0;
    int start = 0;
    for (int t = 0; t < values.length; t++) {
      double value = values[t];
      if (!Double.isFinite(value)) {
        values[t] = Double.NaN;
        continue;
      }
      present++;
      mean += value;
      firstPresent = firstPresent < 0 ? t : firstPresent;
      lastPresent = t;
      lowest = value < lowest ? value : lowest;
      highest = value > highest ? value : highest;
      double step = Math.abs(value - previous);
      if (step == 0) {
        run++;
      } else {
        run = 1;
        start = t;
      }
      if (run > longestRun) {
        longestRun = run;
        runStart = start;
      }
      if (step > largestStep) {
        largestStep = step;
        largestStepAt = t;
      }
      previous = value;
    }
    mean /= present;
    int low = 0;
    int high = 0;
    for (double value : values) {
      low += value == lowest ? 1 : 0;
      high += value == highest ? 1 : 0;
    }
    atExtreme = Math.max(low, high);
  }

  /** The first sample that meets a condition, or 0. */
  int first(java.util.function.DoublePredicate condition) {
    return IntStream.range(0, values.length)
        .filter(t -> condition.test(values[t]))
        .findFirst()
        .orElse(0);
  }
}
