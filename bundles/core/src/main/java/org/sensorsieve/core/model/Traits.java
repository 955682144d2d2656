package org.sensorsieve.core.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.Window;

/**
 * What training found out about slow tags that are no plain levels. Sensors are given by their
 * index in the model.
 *
 * @param statistics for a tag that is the minimum, maximum or deviation of a sensor, that sensor.
 *     Such a tag is in no zone, and has its sensor's verdict
 */
public record Traits(List<Angle> angles, Map<Integer, Integer> statistics) {
  public static final Traits NONE = new Traits(List.of(), Map.of());

  /**
   * A reading that wraps.
   *
   * @param turn a full circle in its unit
   * @param centre its usual direction
   * @param family the same for all angles that turn together
   */
  public record Angle(int sensor, double turn, double centre, int family) {
    /** The same direction, within half a turn of another. */
    public double near(double value, double other) {
      return value + turn * Math.rint((other - value) / turn);
    }
  }

  public Traits {
    angles = List.copyOf(angles);
    statistics = Collections.unmodifiableMap(new TreeMap<>(statistics));
  }

  public Optional<Angle> angle(int sensor) {
    return angles.stream().filter(angle -> angle.sensor() == sensor).findFirst();
  }

  /**
   * The rows with whole turns added to the angles, so that a family wraps as one: opposite its
   * centre, and in the same row. Its members then stay linear in each other.
   */
  public Window unwrapped(Window rows) {
    Window result = rows;
    for (List<Angle> family :
        angles.stream().collect(Collectors.groupingBy(Angle::family)).values()) {
      double[] shares = new double[rows.length()];
      Arrays.setAll(shares, t -> turned(family, rows, t));
      for (Angle angle : family) {
        double[] values = rows.channel(angle.sensor());
        Arrays.setAll(
            values, t -> angle.near(values[t], angle.centre() + angle.turn() * shares[t]));
        result = result.with(angle.sensor(), values);
      }
    }
    return result;
  }

  /** The family's mean direction from its centre, in turns. */
  private static double turned(List<Angle> family, Window rows, int row) {
    double sine = 0;
    double cosine = 0;
    for (Angle angle : family) {
      double radians =
          2 * Math.PI * (rows.value(angle.sensor(), row) - angle.centre()) / angle.turn();
      if (Double.isFinite(radians)) {
        sine += Math.sin(radians);
        cosine += Math.cos(radians);
      }
    }
    return Math.atan2(sine, cosine) / (2 * Math.PI);
  }
}
