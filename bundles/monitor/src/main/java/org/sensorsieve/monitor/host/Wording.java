package org.sensorsieve.monitor.host;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import org.sensorsieve.core.data.InputException;

/** Spells numbers and failures for the operator. */
public final class Wording {
  private Wording() {}

  public static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(5)).stripTrailingZeros().toPlainString();
  }

  public static String seconds(Duration duration) {
    return number(duration.toMillis() / 1000.0) + " s";
  }

  /** A refusal in its own words, and anything else with its type. */
  public static String cause(Throwable failure) {
    boolean worded =
        failure instanceof InputException || failure instanceof IllegalArgumentException;
    return sentence(
        worded && failure.getMessage() != null ? failure.getMessage() : failure.toString());
  }

  public static String sentence(String text) {
    return text.endsWith(".") ? text : text + ".";
  }
}
