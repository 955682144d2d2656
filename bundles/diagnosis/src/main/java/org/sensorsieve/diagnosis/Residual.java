package org.sensorsieve.diagnosis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.signal.Fft;
import org.sensorsieve.core.signal.Samples;

/**
 * A reading against its reconstruction from the onset of their disagreement, both centred and
 * without gaps.
 */
final class Residual {
  // A prediction is poor at the start of a window.
  private static final int SETTLING = 32;
  private static final int SHORTEST = 256;
  private static final double ONSET_RATIO = 8;
  private static final int PREDICTOR_ORDER = 16;

  /** The first sample of the disagreement; 0 if it was there from the start. */
  final int onset;

  final double[] reading;
  final double[] expected;
  final double[] difference;

  /** Where {@code healthy} is the deviation that a healthy sensor's difference would have. */
  Residual(double[] readings, double[] reconstruction, double healthy, Observation.Band band) {
    double[] whole = difference(readings, reconstruction);
    onset = varianceChange(within(whole, band), healthy);
    int from = Math.max(SETTLING, Math.min(onset, whole.length - SHORTEST));
    difference = centred(Arrays.copyOfRange(whole, from, whole.length));
    expected = centred(Arrays.copyOfRange(reconstruction, from, whole.length));
    reading = new double[expected.length];
    Arrays.setAll(reading, t -> expected[t] + difference[t]);
  }

  static double[] difference(double[] readings, double[] reconstruction) {
    return Samples.bridged(
        IntStream.range(0, readings.length)
            .mapToDouble(t -> readings[t] - reconstruction[t])
            .toArray());
  }

  /** The mean of x(t) y(t - lag). */
  static double product(double[] x, double[] y, int lag) {
    double sum = 0;
    for (int t = Math.max(0, lag); t < Math.min(x.length, x.length + lag); t++) {
      sum += x[t] * y[t - lag];
    }
    return sum / x.length;
  }

  static double power(double[] x) {
    return product(x, x, 0);
  }

  /** What the difference's own past does not predict of it, by Levinson's recursion. */
  double[] whitened() {
    double[] covariances =
        IntStream.rangeClosed(0, PREDICTOR_ORDER)
            .mapToDouble(lag -> product(difference, difference, lag))
            .toArray();
    double[] weights = new double[PREDICTOR_ORDER + 1];
    weights[0] = 1;
    double error = covariances[0];
    for (int order = 1; order <= PREDICTOR_ORDER && error > 0; order++) {
      double reflection = 0;
      for (int k = 0; k < order; k++) {
        reflection -= weights[k] * covariances[order - k] / error;
      }
      double[] earlier = weights.clone();
      for (int k = 1; k <= order; k++) {
        weights[k] += reflection * earlier[order - k];
      }
      error *= 1 - reflection * reflection;
    }
    double[] white = new double[difference.length];
    for (int t = PREDICTOR_ORDER; t < white.length; t++) {
      for (int k = 0; k <= PREDICTOR_ORDER; k++) {
        white[t] += weights[k] * difference[t - k];
      }
    }
    return white;
  }

  /**
   * The part of a signal in the band where the fault shows, in which a passing load hides it least.
   */
  private static double[] within(double[] values, Observation.Band band) {
    int length = 2 * Integer.highestOneBit(values.length - 1);
    double[] re = Arrays.copyOf(values, length);
    double[] im = new double[length];
    Fft fft = new Fft(length);
    fft.forward(re, im);
    for (int f = 0; f < length; f++) {
      double frequency = (double) Math.min(f, length - f) / length;
      double weight = frequency >= band.lowest() && frequency <= band.highest() ? 1.0 / length : 0;
      re[f] *= weight;
      im[f] *= weight;
    }
    fft.backward(re, im);
    return Arrays.copyOf(re, values.length);
  }

  /** The likeliest point at which the variance left its healthy size. */
  private static int varianceChange(double[] values, double healthy) {
    double level = Samples.mean(values, SETTLING, 2 * SETTLING);
    double[] sums = new double[values.length + 1];
    for (int t = SETTLING; t < values.length; t++) {
      sums[t + 1] = sums[t] + (values[t] - level) * (values[t] - level);
    }
    int best = 0;
    double bestCost = Double.POSITIVE_INFINITY;
    for (int k = 4 * SETTLING; k < values.length; k += 4) {
      double before = sums[k] / (k - SETTLING);
      double after = (sums[values.length] - sums[k]) / (values.length - k);
      if (before < 4 * healthy * healthy && after > ONSET_RATIO * before) {
        double cost = (k - SETTLING) * Math.log(before) + (values.length - k) * Math.log(after);
        best = cost < bestCost ? k : best;
        bestCost = Math.min(cost, bestCost);
      }
    }
    return best;
  }

  private static double[] centred(double[] values) {
    double mean = Samples.mean(values);
    Arrays.setAll(values, t -> values[t] - mean);
    return values;
  }
}
