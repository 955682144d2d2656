package org.sensorsieve.monitor.host;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import org.sensorsieve.core.data.InputException;
import org.slf4j.Logger;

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

  /**
   * Logs a failure. That of a bundle which went away is logged as text: a log that keeps its
   * entries would keep the class loaders of its stack alive.
   */
  public static void log(Logger log, String what, Throwable failure) {
    if (failure instanceof LinkageError) {
      log.warn("{}: {}", what, failure.toString());
    } else {
      log.warn(what, failure);
    }
  }

  public static String sentence(String text) {
    return text.endsWith(".") ? text : text + ".";
  }
}
