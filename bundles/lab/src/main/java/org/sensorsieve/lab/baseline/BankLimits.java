package org.sensorsieve.lab.baseline;

import java.util.Arrays;
import java.util.List;
import org.sensorsieve.core.data.InputException;

/** The healthy level and spread of one figure for each sensor, from a few held-out pieces. */
final class BankLimits {
  /** The pieces' worth by which each spread is drawn towards that of all sensors. */
  private static final int SHRINKAGE = 4;

  private final int pieces;
  private final double[] means;
  private final double[] spreads;

  /** Takes the figures of each healthy piece, by sensor. */
  BankLimits(List<double[]> healthy) {
    pieces = healthy.size();
    if (pieces < 2) {
      throw new InputException(
          "The model holds too little data to calibrate a bank of filters. Train on more.");
    }
    means = new double[healthy.get(0).length];
    Arrays.setAll(means, s -> healthy.stream().mapToDouble(piece -> piece[s]).sum() / pieces);
    double[] squares = new double[means.length];
    Arrays.setAll(
        squares,
        s -> healthy.stream().mapToDouble(piece -> Math.pow(piece[s] - means[s], 2)).sum());
    double common = Arrays.stream(squares).sum() / means.length / (pieces - 1);
    spreads =
        Arrays.stream(squares)
            .map(own -> Math.sqrt((own + SHRINKAGE * common) / (pieces - 1 + SHRINKAGE)) + 1e-9)
            .toArray();
  }

  /** Each figure over the limit that a healthy one passes at the given rate. */
  double[] scores(double[] figures, double rate) {
    double limit = student(rate, pieces - 1 + SHRINKAGE) * Math.sqrt(1 + 1.0 / pieces);
    double[] scores = new double[figures.length];
    Arrays.setAll(scores, s -> (figures[s] - means[s]) / (spreads[s] * limit));
    return scores;
  }

  /** The upper quantile of Student's t: Abramowitz and Stegun 26.2.22 and 26.7.5. */
  static double student(double tail, int freedom) {
    double t = Math.sqrt(-2 * Math.log(Math.min(tail, 0.4)));
    double z = t - (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t);
    return z
        + (Math.pow(z, 3) + z) / (4.0 * freedom)
        + (5 * Math.pow(z, 5) + 16 * Math.pow(z, 3) + 3 * z) / (96.0 * freedom * freedom)
        + (3 * Math.pow(z, 7) + 19 * Math.pow(z, 5) + 17 * Math.pow(z, 3) - 15 * z)
            / (384 * Math.pow(freedom, 3));
  }
}
