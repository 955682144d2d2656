package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sensorsieve.core.model.Traits;
import org.sensorsieve.core.signal.Samples;

/** Finds the slow tags that wrap at a full circle, and which of them turn together. */
final class Angles {
  private static final Pattern DEGREES = Pattern.compile("(?iu)[°º]|deg(ree)?s?\\.?");
  private static final Pattern RADIANS = Pattern.compile("(?i)rad(ian)?s?");

  /**
   * A tag wraps if so many of its changes are within this share of a full turn, and they outnumber
   * those of about half a turn.
   */
  private static final int FEWEST_WRAPS = 3;

  private static final double NEARLY = 0.125;

  /**
   * Two angles turn together if their difference has this share of the circular variance of the
   * steadier.
   */
  private static final double TOGETHER = 0.5;

  private Angles() {}

  /** A full circle in a tag's unit, if the tag is an angle. */
  static OptionalDouble turn(double[] values, String unit, boolean named) {
    double low = Samples.quantile(values, 0);
    double high = Samples.quantile(values, 1);
    boolean radians = RADIANS.matcher(unit).matches();
    if (named) {
      return OptionalDouble.of(
          radians || (unit.isEmpty() && wraps(values, 2 * Math.PI, low, high)) ? 2 * Math.PI : 360);
    }
    // Degrees may be those of a thermometer. Unwrapping changes nothing in a tag that spans less
    // than half a turn.
    return DoubleStream.of(360, 2 * Math.PI)
        .filter(
            turn ->
                wraps(values, turn, low, high)
                    || (fits(turn, low, high)
                        && (turn == 360 ? DEGREES.matcher(unit).matches() : radians)))
        .findFirst();
  }

  /** Takes each angle's turn and values by its sensor. */
  static List<Traits.Angle> of(Map<Integer, Double> turns, IntFunction<double[]> values) {
    List<Traits.Angle> angles = new ArrayList<>();
    Map<Integer, double[]> leaders = new LinkedHashMap<>();
    turns.forEach(
        (sensor, turn) -> {
          double[] own =
              Arrays.stream(values.apply(sensor)).map(v -> 2 * Math.PI * v / turn).toArray();
          int family =
              leaders.keySet().stream()
                  .filter(leader -> together(own, Objects.requireNonNull(leaders.get(leader))))
                  .findFirst()
                  .orElse(sensor);
          double[] leader = leaders.computeIfAbsent(family, unused -> own);
          double centre =
              (Mean.of(leader).direction() + Mean.of(less(own, leader)).direction())
                  * turn
                  / (2 * Math.PI);
          double median = Samples.median(values.apply(sensor));
          angles.add(
              new Traits.Angle(
                  sensor, turn, centre + turn * Math.rint((median - centre) / turn), family));
        });
    return angles;
  }

  private static boolean fits(double turn, double low, double high) {
    double slack = 1.001;
    return (low >= 0 && high <= slack * turn) || Math.max(-low, high) <= slack * turn / 2;
  }

  private static boolean wraps(double[] values, double turn, double low, double high) {
    double[] steps =
        IntStream.range(1, values.length)
            .mapToDouble(t -> Math.abs(values[t] - values[t - 1]) / turn)
            .toArray();
    long whole = Arrays.stream(steps).filter(step -> step > 1 - NEARLY).count();
    long half = Arrays.stream(steps).filter(step -> Math.abs(step - 0.5) < NEARLY / 2).count();
    // A plant that is switched between nought and full leaps as far, but rests at the end.
    long ends = Arrays.stream(values).filter(v -> v == low || v == high).count();
    return fits(turn, low, high)
        && whole >= FEWEST_WRAPS
        && whole > half
        && ends < NEARLY * values.length;
  }

  private static boolean together(double[] one, double[] other) {
    return Mean.of(less(one, other)).variance()
        < TOGETHER * Math.min(Mean.of(one).variance(), Mean.of(other).variance());
  }

  private static double[] less(double[] one, double[] other) {
    return IntStream.range(0, one.length).mapToDouble(t -> one[t] - other[t]).toArray();
  }

  /** The circular mean and variance of angles in radians. */
  private record Mean(double direction, double variance) {
    static Mean of(double[] radians) {
      double sine = Samples.mean(Arrays.stream(radians).map(Math::sin).toArray());
      double cosine = Samples.mean(Arrays.stream(radians).map(Math::cos).toArray());
      return new Mean(Math.atan2(sine, cosine), 1 - Math.hypot(sine, cosine));
    }
  }
}
