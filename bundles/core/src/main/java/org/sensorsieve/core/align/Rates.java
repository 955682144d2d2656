package org.sensorsieve.core.align;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.stream.DoubleStream;

/** Turns a measured sample rate into the one that was most likely set. */
public final class Rates {
  private static final int MOST_DIGITS = 9;

  private Rates() {}

  public static boolean isPlausible(double rate) {
    return rate >= 1e-8 && rate <= 1e9;
  }

  /**
   * The rate with the fewest digits, as a rate or as a period, within a relative doubt. Loggers
   * also sample at powers of two, such as 128 Hz or 51.2 Hz, which count as two digits.
   */
  public static double roundest(double rate, double doubt) {
    for (int digits = 1; digits <= MOST_DIGITS && isPlausible(rate); digits++) {
      DoubleStream binary =
          (digits == 2 ? DoubleStream.of(0.1, 1, 10, 100) : DoubleStream.empty())
              .map(base -> base * Math.pow(2, Math.rint(Math.log(rate / base) / Math.log(2))));
      double best =
          DoubleStream.concat(
                  DoubleStream.of(round(rate, digits), 1 / round(1 / rate, digits)), binary)
              .boxed()
              .min(Comparator.comparingDouble(round -> Math.abs(round - rate)))
              .orElseThrow();
      if (Math.abs(best / rate - 1) <= doubt + 1e-9) {
        return Math.abs(best / Math.rint(best) - 1) < 1e-12 ? Math.rint(best) : best;
      }
    }
    return rate;
  }

  private static double round(double value, int digits) {
    return new BigDecimal(value).round(new MathContext(digits)).doubleValue();
  }
}
