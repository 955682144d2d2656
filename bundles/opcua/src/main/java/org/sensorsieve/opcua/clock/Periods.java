package org.sensorsieve.opcua.clock;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Turns measured sampling periods into the ones that were most likely configured, so that the tags
 * of a server agree with each other, and each session with the last. In nanoseconds.
 */
public final class Periods {
  private static final double SECOND = 1e9;
  private static final int MOST_REMEMBERED = 8;
  private static final int MOST_DIGITS = 5;

  /** Loggers also sample at these rates times a power of two: 128 Hz, 51.2 Hz. */
  private static final List<Double> BINARY_BASES = List.of(1.0, 0.1);

  private final Deque<Long> adopted = new ArrayDeque<>();

  /** A period in use, or else the roundest as a period or as a rate, within the error. */
  long nearest(double measured, double error) {
    for (long period : adopted) {
      if (Math.abs(period - measured) <= error) {
        return period;
      }
    }
    long period = Math.max(1, Math.round(roundest(measured, error)));
    adopted.addFirst(period);
    if (adopted.size() > MOST_REMEMBERED) {
      adopted.removeLast();
    }
    return period;
  }

  private static double roundest(double measured, double error) {
    double rate = SECOND / measured;
    for (int digits = 1; digits <= MOST_DIGITS; digits++) {
      List<Double> candidates =
          new ArrayList<>(List.of(round(measured, digits), SECOND / round(rate, digits)));
      if (digits > 1) {
        for (double base : BINARY_BASES) {
          double power = Math.rint(Math.log(rate / base) / Math.log(2));
          candidates.add(SECOND / (base * Math.pow(2, power)));
        }
      }
      double best =
          Collections.min(candidates, Comparator.comparingDouble(one -> Math.abs(one - measured)));
      if (Math.abs(best - measured) <= error) {
        return best;
      }
    }
    return measured;
  }

  private static double round(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue();
  }
}
