package org.sensorsieve.recordings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The beat of a series of times.
 *
 * @param rate samples a second
 * @param slack how many steps a time may be off and still be the next sample's
 */
record Cadence(double rate, double slack) {
  static final double JITTER = 0.6;
  private static final double WORST_SCATTER = 0.23;
  private static final double COARSEST_STATED = 3e-3;

  static boolean isPlausible(double rate) {
    return rate >= 1e-8 && rate <= 1e9;
  }

  /** The cadence of ascending times that may be rounded, jitter and have gaps; empty if uneven. */
  static Optional<Cadence> of(double[] times) {
    double[] steps = new double[Math.max(0, times.length - 1)];
    Arrays.setAll(steps, i -> times[i + 1] - times[i]);
    double[] rises = Arrays.stream(steps).filter(step -> step > 0).sorted().toArray();
    if (rises.length == 0) {
      return Optional.empty();
    }
    double tick = rises[(rises.length - 1) / 2];
    int repeats = steps.length - rises.length;
    Optional<Cadence> found =
        repeats > 2 && repeats > steps.length / 100
            ? coarse(steps, tick)
            : fine(times, rises, tick);
    return found.filter(cadence -> isPlausible(cadence.rate()));
  }

  /** A clock that ticks less often than the samples: count the rows between its ticks. */
  private static Optional<Cadence> coarse(double[] steps, double tick) {
    double span = 0;
    long rows = 0;
    int previous = -1;
    for (int i = 0; i < steps.length; i++) {
      if (steps[i] > 0) {
        if (previous >= 0 && steps[i] < 1.5 * tick) {
          span += steps[i];
          rows += i - previous;
        }
        previous = i;
      }
    }
    if (rows == 0) {
      return Optional.empty();
    }
    double rate = roundest(rows / span, Math.min(0.02, 1.5 / rows));
    return Optional.of(new Cadence(rate, tick * rate + JITTER));
  }

  private static Optional<Cadence> fine(double[] times, double[] rises, double tick) {
    double[] place = new double[times.length];
    Arrays.setAll(place, i -> i);
    Fit fit = Fit.of(place, times);
    long doubles = Arrays.stream(rises).filter(step -> step > 1.9 * tick).count();
    // A clock barely finer than the samples makes double steps that are not gaps: 800 Hz in ms.
    boolean decimalClock = Math.abs(Math.IEEEremainder(Math.log10(tick), 1)) < 1e-3;
    if (decimalClock && doubles > Math.max(2, rises.length / 6) && fit.worst() < 0.55 * tick) {
      return Optional.of(new Cadence(fit.rate(), 0.9));
    }
    double period = Arrays.stream(rises).filter(step -> step <= 1.9 * tick).average().orElse(tick);
    for (int pass = 0; pass < 2; pass++) {
      TimeGrid grid = new TimeGrid(new Cadence(1 / period, JITTER));
      for (int i = 0; i < times.length; i++) {
        place[i] = (i == 0 ? -1 : place[i - 1]) + 1 + grid.skipped(times[i]);
      }
      fit = Fit.of(place, times);
      period = fit.period();
      if (!(period > 0)) {
        return Optional.empty();
      }
    }
    return fit.scatter() <= WORST_SCATTER * period
            || (fit.worst() < 0.55 * Math.min(tick, period) && doubles == 0)
        ? Optional.of(new Cadence(fit.rate(), JITTER))
        : Optional.empty();
  }

  /** The line through times against their places, with its largest and its RMS error. */
  private record Fit(double period, double worst, double scatter, double span) {
    static Fit of(double[] place, double[] times) {
      int n = times.length;
      double meanPlace = 0;
      double meanTime = 0;
      for (int i = 0; i < n; i++) {
        meanPlace += place[i] / n;
        meanTime += (times[i] - times[0]) / n;
      }
      double products = 0;
      double squares = 0;
      for (int i = 0; i < n; i++) {
        products += (place[i] - meanPlace) * (times[i] - times[0] - meanTime);
        squares += (place[i] - meanPlace) * (place[i] - meanPlace);
      }
      double period = products / squares;
      double worst = 0;
      double errors = 0;
      for (int i = 0; i < n; i++) {
        double error = times[i] - times[0] - meanTime - period * (place[i] - meanPlace);
        worst = Math.max(worst, Math.abs(error));
        errors += error * error;
      }
      return new Fit(
          period,
          Math.max(worst, Math.ulp(times[n - 1])),
          Math.sqrt(errors / n),
          times[n - 1] - times[0]);
    }

    double rate() {
      return roundest(1 / period, 2 * worst / span);
    }
  }

  /**
   * The rate of a step that a header states with few digits: 0.000977 s is 1,024 Hz. NaN if none.
   */
  static double statedRate(String step) {
    double period = Numbers.EITHER.parse(step);
    if (!isPlausible(1 / period)) {
      return Double.NaN;
    }
    double doubt = 0;
    if (step.matches("[\\d.,]+([eE][-+]?\\d{1,3})?")) {
      doubt = new BigDecimal(step.replace(',', '.')).ulp().doubleValue() / 2 / period;
    }
    return roundest(1 / period, doubt <= COARSEST_STATED ? doubt : 0);
  }

  /** The rate that an instrument is likeliest to have, within a relative doubt of an estimate. */
  static double roundest(double rate, double doubt) {
    if (!isPlausible(rate)) {
      return rate;
    }
    double allowed = rate * (doubt + 1e-9);
    for (int digits = 1; digits <= 9; digits++) {
      for (int tens = 1; digits == 3 && tens <= 100; tens *= 10) {
        double binary = tens * Math.pow(2, Math.rint(Math.log(rate / tens) / Math.log(2)));
        if (Math.abs(binary - rate) <= allowed) {
          return binary;
        }
      }
      MathContext precision = new MathContext(digits);
      double byRate = new BigDecimal(rate).round(precision).doubleValue();
      double byPeriod = 1 / new BigDecimal(1 / rate).round(precision).doubleValue();
      if (Math.abs(byRate - rate) <= allowed) {
        return byRate;
      }
      if (Math.abs(byPeriod - rate) <= allowed) {
        return Math.abs(byPeriod / Math.rint(byPeriod) - 1) < 1e-12
            ? Math.rint(byPeriod)
            : byPeriod;
      }
    }
    return rate;
  }

  /** The file's own rate, or the user's if it has none. The two must not disagree. */
  static double settle(Input input, double own) {
    OptionalDouble given = input.options().rate();
    if (Double.isNaN(own) || input.options().ignoresTimes()) {
      return given.orElseThrow(
          () -> input.error("It has no times to take the sample rate from. Give --rate HZ."));
    }
    if (Math.abs(given.orElse(own) / own - 1) > 0.01) {
      throw input.error(
          "Its times give "
              + hertz(own)
              + ", but --rate says "
              + hertz(given.getAsDouble())
              + ". Leave out --rate, give --time-unit, or overrule the times with --time-column none.");
    }
    return given.orElse(own);
  }

  static String hertz(double rate) {
    return plain(rate) + " Hz";
  }

  static String plain(double value) {
    return new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
