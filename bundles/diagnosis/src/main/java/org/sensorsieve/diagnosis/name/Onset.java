package org.sensorsieve.diagnosis.name;

import java.time.Instant;
import java.util.Arrays;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.engine.Observation.Comparison;
import org.sensorsieve.core.signal.Fft;
import org.sensorsieve.core.signal.Samples;

/** Finds the sample at which a reading began to differ from its prediction. */
public final class Onset {
  /** A prediction is poor for so many samples at the start of a window. */
  private static final int SETTLING = 32;

  /** The variance must rise by this factor, from no more than that many times the healthy one. */
  private static final double RISE = 8;

  private static final double STILL_HEALTHY = 4;

  private Onset() {}

  /**
   * The window's start if the difference was there all along. In its own band a passing load hides
   * a fault least.
   */
  public static Instant of(Comparison comparison, Band band) {
    Window signals = comparison.signals();
    double[] difference = Samples.difference(signals.channel(0), signals.channel(1));
    return signals.time(varianceChange(within(difference, band), comparison.uncertainty()));
  }

  private static double[] within(double[] values, Band band) {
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
    for (int k = 4 * SETTLING; k < values.length; k++) {
      double before = sums[k] / (k - SETTLING);
      double after = (sums[values.length] - sums[k]) / (values.length - k);
      if (before < STILL_HEALTHY * healthy * healthy && after > RISE * before) {
        double cost = (k - SETTLING) * Math.log(before) + (values.length - k) * Math.log(after);
        best = cost < bestCost ? k : best;
        bestCost = Math.min(cost, bestCost);
      }
    }
    return best;
  }
}
