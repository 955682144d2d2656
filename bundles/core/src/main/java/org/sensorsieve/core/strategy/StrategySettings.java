package org.sensorsieve.core.strategy;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** Reads a strategy's settings. A wrong one throws {@code IllegalArgumentException}, by key. */
public final class StrategySettings {
  private final Map<String, String> values;

  /** Refuses any key but the known ones, so that a misspelt key is never ignored. */
  public StrategySettings(String strategy, Map<String, String> values, String... known) {
    allowOnly(strategy, values, known);
    this.values = Map.copyOf(values);
  }

  /** Refuses any key but the known ones. */
  public static void allowOnly(String strategy, Map<String, String> values, String... known) {
    for (String key : new TreeSet<>(values.keySet())) {
      if (!List.of(known).contains(key)) {
        throw new IllegalArgumentException(
            "strategy.%s is not a setting of %s, which has %s."
                .formatted(key, strategy, known.length == 0 ? "none" : String.join(", ", known)));
      }
    }
  }

  /** A number above 0 and below 1. */
  public double probability(String key, double otherwise) {
    double value = number(key, otherwise);
    if (values.containsKey(key) && !(value > 0 && value < 1)) {
      throw wrong(key, "a number above 0 and below 1");
    }
    return value;
  }

  /** A whole number from {@code least} to a million. */
  public int count(String key, int least, int otherwise) {
    double value = number(key, otherwise);
    if (values.containsKey(key) && !(value >= least && value <= 1e6 && value % 1 == 0)) {
      throw wrong(key, "a whole number from " + least + " to 1000000");
    }
    return (int) value;
  }

  /** One of some words; the first is the default. */
  public String choice(String key, String... words) {
    String value = values.getOrDefault(key, words[0]).strip().toLowerCase(Locale.ROOT);
    if (!List.of(words).contains(value)) {
      throw wrong(key, String.join(" or ", words));
    }
    return value;
  }

  private double number(String key, double otherwise) {
    String text = values.get(key);
    try {
      return text == null ? otherwise : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private IllegalArgumentException wrong(String key, String wanted) {
    return new IllegalArgumentException(
        "strategy.%s must be %s, not \"%s\".".formatted(key, wanted, values.get(key)));
  }
}
