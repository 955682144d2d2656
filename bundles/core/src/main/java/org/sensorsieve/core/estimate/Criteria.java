package org.sensorsieve.core.estimate;

import java.util.List;

/**
 * The price of a fault, in twice the log likelihood that it must gain.
 *
 * @param limit the standard errors beyond which one sensor's symptom is a fault
 * @param loggers the channels of a zone that are known to share a logger, each list ascending
 */
public record Criteria(double limit, List<List<Integer>> loggers) {
  /** An account must be likelier than another by odds of 30 to 1 to rule it out. */
  public static final double MARGIN = 2 * Math.log(30);

  /** A fault that several sensors share is taken to be ten times rarer than that of one. */
  private static final double SHARED = 2 * Math.log(10);

  /** So many limits out a fault is gross: any further changes no verdict. */
  private static final int GROSS = 4;

  public Criteria {
    loggers = loggers.stream().map(List::copyOf).toList();
  }

  /** The standard errors from which a fault is gross. */
  public double gross() {
    return GROSS * limit;
  }

  /** Of one sensor, or of all the channels of one logger. */
  public double price() {
    return limit * limit;
  }

  /** Of any set of so many among so many channels: there are more such sets than sensors. */
  double price(int members, int channels) {
    double price = price() + (members > 1 ? SHARED : 0);
    for (int k = 1; k < members; k++) {
      price += 2 * Math.log((channels - k) / (k + 1.0));
    }
    return price;
  }
}
