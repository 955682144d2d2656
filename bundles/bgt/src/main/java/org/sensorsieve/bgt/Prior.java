package org.sensorsieve.bgt;

import java.util.Arrays;

/**
 * The chance of each set of faulty sensors before any test. Sensors fail independently, except that
 * now and then all their odds are raised together, as when a logger fails. So the number of faults
 * needs no bound: the more are found, the more are expected.
 */
final class Prior {
  private static final double[] FACTORS = {1, 4, 16, 64};
  private static final double[] SHARES = {0.96, 0.03, 0.008, 0.002};

  /** By sensor; 0 for one that is not under test. */
  final double[] odds;

  private final double[] growth;

  Prior(double[] odds) {
    this.odds = odds.clone();
    double[] logShares = new double[FACTORS.length];
    for (int f = 0; f < FACTORS.length; f++) {
      double factor = FACTORS[f];
      logShares[f] =
          Math.log(SHARES[f]) - Arrays.stream(odds).map(o -> Math.log1p(factor * o)).sum();
    }
    growth = new double[odds.length + 1];
    for (int count = 0; count < growth.length; count++) {
      double top = Arrays.stream(logShares).max().orElseThrow();
      double sum = 0;
      for (int f = 0; f < FACTORS.length; f++) {
        double share = Math.exp(logShares[f] - top);
        sum += share;
        growth[count] += share * FACTORS[f];
        logShares[f] += Math.log(FACTORS[f]);
      }
      growth[count] /= sum;
    }
  }

  /** What a sensor's odds are multiplied by, given that so many others are faulty. */
  double growth(int others) {
    return growth[others];
  }
}
