package org.sensorsieve.recordings.time;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Rates;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;

/**
 * A time step as a header states it, with few digits: 0.000977 s is 1,024 Hz.
 *
 * @param rate the likeliest, or NaN if the text is no step
 * @param doubt the share by which rounding may have changed the step
 */
public record StatedStep(double rate, double doubt) {
  /** With more doubt than this, a short step such as 0.03 is meant as it stands. */
  private static final double FINE = 3e-3;

  /** A step with so many decimals was written in a fixed width, however few digits that left it. */
  private static final int FIXED_WIDTH = 5;

  /** Converters for vibration run at these rates, divided by 1 to 31. */
  private static final double[] TIMEBASES = {51_200, 50_000, 102_400};

  /** Reads a step whose unit is so many seconds. */
  public static StatedStep of(String text, double unit) {
    double step = Numbers.EITHER.parse(text);
    double rate = 1 / (step * unit);
    if (!Rates.isPlausible(rate)) {
      return new StatedStep(Double.NaN, 0);
    }
    BigDecimal written =
        text.matches("[\\d.,]+([eE][-+]?\\d{1,3})?")
            ? new BigDecimal(text.replace(',', '.'))
            : BigDecimal.ZERO;
    double doubt = written.signum() == 0 ? 0 : written.ulp().doubleValue() / 2 / step;
    if (doubt > FINE && (written.scale() < FIXED_WIDTH || text.matches(".*[eE].*"))) {
      doubt = 0;
    }
    double exact = Rates.roundest(rate, 0);
    // A step of one digit, or a round rate, needs no explaining. Any other may be a rounded one.
    boolean round = written.stripTrailingZeros().precision() == 1 || isRound(exact);
    double within = doubt;
    OptionalDouble usual =
        usualRates().filter(other -> Math.abs(rate / other - 1) <= within).findFirst();
    if (round) {
      return new StatedStep(exact, usual.orElse(exact) == exact ? 0 : doubt);
    }
    return new StatedStep(usual.orElse(Rates.roundest(rate, doubt)), doubt);
  }

  /** Powers of two, then the rates of converters. */
  private static DoubleStream usualRates() {
    return DoubleStream.concat(
        DoubleStream.iterate(16, rate -> 2 * rate).limit(14),
        Arrays.stream(TIMEBASES)
            .flatMap(base -> IntStream.rangeClosed(1, 31).mapToDouble(n -> base / n)));
  }

  private static boolean isRound(double rate) {
    return new BigDecimal(rate).round(new MathContext(9)).stripTrailingZeros().precision() <= 2;
  }

  /**
   * The rate to read at: the user's if that fits the step, else this, with a warning if it is in
   * doubt.
   */
  public double settle(Input input) {
    if (doubt > FINE && input.options().rate().isEmpty()) {
      input.warn(
          "Its time step has few digits, and is taken for "
              + SampleBeat.hertz(rate)
              + ". If the rate is up to "
              + Math.round(Math.ceil(100 * doubt))
              + "% off that, give --rate.");
    }
    return SampleBeat.settle(input, rate, Math.max(0.01, 2 * doubt));
  }
}
