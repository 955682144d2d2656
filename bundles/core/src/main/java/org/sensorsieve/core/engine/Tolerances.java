package org.sensorsieve.core.engine;

import java.util.List;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Wildcards;

/**
 * The errors that matter to the user, in the slow sensors' own units. A smaller bias raises no
 * flag.
 *
 * @param entries the first that matches a sensor counts
 */
public record Tolerances(List<Entry> entries) {
  public static final Tolerances NONE = new Tolerances(List.of());

  /** Some sensors, and their error. */
  public record Entry(Wildcards sensors, double error) {}

  public Tolerances {
    entries = List.copyOf(entries);
  }

  /**
   * Reads entries such as {@code T*=0.5}.
   *
   * @param where the option or key, for the message
   */
  public static Tolerances parse(List<String> given, String where) {
    return new Tolerances(
        given.stream().filter(text -> !text.isBlank()).map(text -> entry(text, where)).toList());
  }

  /** 0 if none is stated. */
  public double of(String sensor) {
    return entries.stream()
        .filter(entry -> entry.sensors().matcher().test(sensor))
        .mapToDouble(Entry::error)
        .findFirst()
        .orElse(0);
  }

  private static Entry entry(String text, String where) {
    int equals = text.lastIndexOf('=');
    Wildcards sensors = Wildcards.parse(text.substring(0, Math.max(0, equals)));
    String number = text.substring(equals + 1).strip();
    double error =
        number.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")
            ? Double.parseDouble(number)
            : 0;
    if (sensors.patterns().isEmpty() || error == 0) {
      throw new InputException(
          where
              + " must name sensors and a positive number in their unit, such as T*=0.5, not "
              + text.strip()
              + ".");
    }
    return new Entry(sensors, error);
  }
}
